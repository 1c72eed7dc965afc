package org.bxor.internal.share.recovery;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.bxor.internal.share.format.Layout;
import org.bxor.internal.share.format.ShareName;
import org.jspecify.annotations.Nullable;

/**
 * Which set to read, judged from the starts of the files alone.
 *
 * @param layout the set, or null if there is none or no clear one
 * @param problem why it cannot be joined, if that already shows
 */
record SetChoice(@Nullable Layout layout, @Nullable String problem) {
    private static final int MAX_NAMED = 8;

    static Map<Layout, List<ClaimedHeader>> groups(List<ClaimedHeader> claims) {
        Map<Layout, List<ClaimedHeader>> groups = new LinkedHashMap<>();
        for (ClaimedHeader claim : claims) {
            if (claim.layout() != null) {
                groups.computeIfAbsent(claim.layout(), unused -> new ArrayList<>())
                        .add(claim);
            }
        }
        return groups;
    }

    static SetChoice among(List<ClaimedHeader> claims) {
        Map<Layout, List<ClaimedHeader>> groups = groups(claims);
        if (groups.isEmpty()) {
            return new SetChoice(null, "none of the files is a usable share");
        }
        List<Layout> complete = groups.keySet().stream()
                .filter(layout -> present(requireNonNull(groups.get(layout))).size()
                        >= layout.set().need())
                .toList();
        // A header that no block confirms may have been rewritten, and its file may yet make up the number.
        List<Layout> serious = groups.keySet().stream()
                .filter(layout -> groups.size() == 1
                        || requireNonNull(groups.get(layout)).stream().anyMatch(ClaimedHeader::isProven))
                .toList();
        if (groups.size() == 1 || (complete.isEmpty() && serious.size() == 1)) {
            Layout only = serious.get(0);
            List<Integer> present = present(requireNonNull(groups.get(only)));
            boolean cannotBeJoined = complete.isEmpty()
                    && present.size()
                                    + claims.stream()
                                            .filter(ClaimedHeader::isOpen)
                                            .count()
                            < only.set().need();
            return new SetChoice(only, cannotBeJoined ? tooFew(present, only) : null);
        }
        if (complete.size() == 1
                && !wasSplitAgain(complete.get(0), groups)
                && hasClearMajority(complete.get(0), groups)) {
            return new SetChoice(complete.get(0), null);
        }
        String sets = groups.entrySet().stream()
                .limit(MAX_NAMED)
                .map(group -> "set %.8s (needs %d): %s"
                        .formatted(
                                group.getKey().set().id(),
                                group.getKey().set().need(),
                                labels(group.getValue().stream()
                                        .map(ClaimedHeader::label)
                                        .toList())))
                .collect(joining("; "));
        boolean isOneSplit = groups.keySet().stream()
                        .map(layout -> layout.set().id())
                        .distinct()
                        .count()
                == 1;
        return new SetChoice(
                null,
                (isOneSplit
                                        ? "the shares name one split, but their headers describe it in %d ways, so some were altered"
                                        : "the shares come from %d different splits")
                                .formatted(groups.size())
                        + (complete.isEmpty() ? ", and too few are of any one. " : "; give those of one. ")
                        + sets);
    }

    /**
     * Splitting a file again into another number of shares leaves the old ones beside the new. Nothing shows which are
     * newer, and the set that is complete may be the old one.
     */
    private static boolean wasSplitAgain(Layout chosen, Map<Layout, List<ClaimedHeader>> groups) {
        Set<String> stems = requireNonNull(groups.get(chosen)).stream()
                .flatMap(claim -> claim.input().usualName().stream())
                .map(ShareName::stem)
                .collect(toSet());
        return groups.entrySet().stream()
                .filter(group -> !group.getKey().set().id().equals(chosen.set().id()))
                .flatMap(group -> group.getValue().stream())
                .flatMap(claim -> claim.input().usualName().stream())
                .anyMatch(name -> name.shares() != chosen.set().shares() && stems.contains(name.stem()));
    }

    /**
     * A few planted shares must not take a join over: whoever holds fewer than a sealed set needs must not be able to put a
     * smaller set in its place. But one share alone may say anything, and must not stop a set that has spares.
     */
    private static boolean hasClearMajority(Layout chosen, Map<Layout, List<ClaimedHeader>> groups) {
        int shares = present(requireNonNull(groups.get(chosen))).size();
        List<Layout> rivals = groups.keySet().stream()
                .filter(layout -> !layout.equals(chosen)
                        && requireNonNull(groups.get(layout)).stream().anyMatch(ClaimedHeader::isProven))
                .toList();
        int all = shares
                + rivals.stream()
                        .mapToInt(layout ->
                                present(requireNonNull(groups.get(layout))).size())
                        .sum();
        if (all - shares == 1 && chosen.set().shares() > chosen.set().need()) {
            return true;
        }
        return 2 * shares > all
                && rivals.stream()
                        .allMatch(layout -> !layout.set().mode().isSealed()
                                || shares >= layout.set().need());
    }

    /** The distinct shares of a group, numbered from 1 as in their file names. */
    static List<Integer> present(List<ClaimedHeader> group) {
        return group.stream()
                .map(claim -> claim.index() + 1)
                .distinct()
                .sorted()
                .toList();
    }

    static String tooFew(List<Integer> present, Layout layout) {
        int more = layout.set().need() - present.size();
        return "too few shares: %s %s of %d %s present, and %d more %s needed"
                .formatted(
                        present.size() == 1 ? "share" : "shares",
                        present.stream().map(String::valueOf).collect(joining(", ")),
                        layout.set().shares(),
                        present.size() == 1 ? "is" : "are",
                        more,
                        more == 1 ? "is" : "are");
    }

    static String labels(List<String> labels) {
        return labels.stream().limit(MAX_NAMED).collect(joining(", ", "", labels.size() > MAX_NAMED ? ", ..." : ""));
    }
}
