package org.bxor.internal.share.recovery;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.bxor.internal.share.format.Layout;
import org.bxor.internal.share.format.ShareName;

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
        List<Claim> claims = claimsOf(sources);
        Map<Layout, List<Claim>> groups = SetChoice.groups(claims);
        if (groups.size() <= 1
                || (sources.size() <= mostTogether && SetChoice.among(claims).layout() != null)) {
            return List.of(sources);
        }
        // A file that has no set, or one all to itself, goes with those that are named like it.
        Map<String, Layout> byFamily = new HashMap<>();
        Map<String, Layout> byId = new HashMap<>();
        groups.forEach((layout, group) -> {
            if (SetChoice.present(group).size() > 1) {
                byId.putIfAbsent(layout.set().id(), layout);
                group.forEach(claim ->
                        claim.input().usualName().ifPresent(name -> byFamily.putIfAbsent(name.family(), layout)));
            }
        });
        Map<Object, List<ShareInput>> sets = new LinkedHashMap<>();
        List<ShareInput> unattached = new ArrayList<>();
        for (Claim claim : claims) {
            Layout own = claim.layout();
            Optional<String> family = claim.input().usualName().map(ShareName::family);
            Optional<Object> set = Optional.<Object>ofNullable(
                            own == null ? null : byId.get(own.set().id()))
                    .or(() -> family.map(byFamily::get))
                    .or(() -> family)
                    .or(() -> Optional.ofNullable(own));
            set.map(key -> sets.computeIfAbsent(key, _ -> new ArrayList<>()))
                    .orElse(unattached)
                    .add(claim.input());
        }
        sets.values().iterator().next().addAll(unattached);
        return List.copyOf(sets.values());
    }

    private static List<Claim> claimsOf(List<ShareInput> sources) throws IOException {
        List<Claim> claims = new ArrayList<>();
        for (ShareInput source : sources) {
            try (ShareStart start = new ShareStart(source, false)) {
                claims.add(start.claim());
            }
        }
        Set<Layout> layouts = SetChoice.groups(claims).keySet();
        for (int i = 0; i < claims.size(); i++) {
            if (claims.get(i).isOpen()) {
                try (ShareStart start = new ShareStart(sources.get(i), false)) {
                    for (Layout layout : layouts) {
                        start.tryLayout(layout);
                    }
                    claims.set(i, start.claim());
                }
            }
        }
        return claims;
    }
}
