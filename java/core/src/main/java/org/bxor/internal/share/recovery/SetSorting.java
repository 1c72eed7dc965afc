package org.bxor.internal.share.recovery;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.bxor.internal.share.format.Layout;

/** Sorts the files of folders that hold the shares of several splits. It opens one file at a time. */
public final class SetSorting {
    private SetSorting() {}

    /**
     * Returns the sources of each set. If one set can be chosen among them, the others being strays, there is one list.
     *
     * @param mostTogether how many sources can be read at once
     */
    public static List<List<ShareInput>> sort(List<ShareInput> sources, int mostTogether) throws IOException {
        if (!sources.stream().allMatch(ShareInput::canBeReadTwice)) {
            return List.of(sources);
        }
        List<ClaimedHeader> stated = claimsOf(sources);
        Set<Layout> layouts = SetChoice.groups(stated).keySet();
        if (layouts.size() <= 1) {
            return List.of(sources);
        }
        List<ClaimedHeader> claims =
                stated.stream().map(claim -> byBlocks(claim, layouts)).toList();
        Layout chosen = sources.size() <= mostTogether ? SetChoice.among(claims).layout() : null;
        if (chosen != null && chosen.equals(SetChoice.among(stated).layout())) {
            return List.of(sources);
        }
        Map<String, List<ClaimedHeader>> byId = new LinkedHashMap<>();
        claims.stream()
                .filter(ClaimedHeader::isProven)
                .forEach(claim -> byId.computeIfAbsent(idOf(claim), unused -> new ArrayList<>())
                        .add(claim));
        Map<String, List<ShareInput>> sets = new LinkedHashMap<>();
        List<ShareInput> unattached = new ArrayList<>();
        for (ClaimedHeader claim : claims) {
            Optional<String> set = claim.isProven() ? Optional.of(idOf(claim)) : byName(claim, byId.values());
            set.map(key -> sets.computeIfAbsent(key, unused -> new ArrayList<>()))
                    .orElse(unattached)
                    .add(claim.input());
        }
        if (sets.isEmpty()) {
            return List.of(sources);
        }
        sets.values().iterator().next().addAll(unattached);
        return List.copyOf(sets.values());
    }

    /** The sets that the starts of some files name. */
    public static Set<Layout> layoutsAmong(List<ShareInput> sources) throws IOException {
        return SetChoice.groups(claimsOf(
                        sources.stream().filter(ShareInput::canBeReadTwice).toList()))
                .keySet();
    }

    private static String idOf(ClaimedHeader claim) {
        return requireNonNull(claim.layout()).set().id();
    }

    private static List<ClaimedHeader> claimsOf(List<ShareInput> sources) throws IOException {
        List<ClaimedHeader> claims = new ArrayList<>();
        for (ShareInput source : sources) {
            try (ShareStart start = new ShareStart(source, false)) {
                claims.add(start.claim());
            }
        }
        return claims;
    }

    /** A file whose start is damaged belongs where its other blocks do. */
    private static ClaimedHeader byBlocks(ClaimedHeader claim, Set<Layout> layouts) {
        try {
            return !claim.isOpen()
                    ? claim
                    : BlockOwners.of(claim.input().file().orElseThrow(), layouts, Long.MAX_VALUE)
                            .owner()
                            .map(owner -> new ClaimedHeader(claim.input(), owner, true, true))
                            .orElse(claim);
        } catch (IOException reportedWithItsSet) {
            return claim;
        }
    }

    /**
     * A file with nothing of any set in it goes with a set that is named like it: first one in its folder that lacks its
     * number. That only says which share may take its place.
     */
    private static Optional<String> byName(ClaimedHeader claim, Collection<List<ClaimedHeader>> sets) {
        return claim.input()
                .usualName()
                .map(name -> sets.stream()
                        .filter(set -> set.stream()
                                .anyMatch(member -> member.input()
                                        .usualName()
                                        .filter(other -> other.family().equals(name.family()))
                                        .isPresent()))
                        .max(Comparator.comparingInt(set ->
                                (set.stream().noneMatch(member -> member.index() == name.index()) ? 2 : 0)
                                        + (set.stream()
                                                        .anyMatch(member -> member.input()
                                                                .folder()
                                                                .equals(claim.input()
                                                                        .folder()))
                                                ? 1
                                                : 0)))
                        .map(set -> idOf(set.get(0)))
                        .orElse(name.family()));
    }
}
