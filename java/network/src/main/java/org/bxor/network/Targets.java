package org.bxor.network;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bxor.internal.matrix.ExposureSearch;
import org.bxor.internal.matrix.Span;

/**
 * The links or relays that are worth an eavesdropper's while. One whose span lies within another's is left out, since
 * taking the other is never worse.
 */
record Targets<T>(List<T> names, List<List<BitSet>> spans, int all) {
    private static final int MAX_COMPARED = 400;

    /** A link is tapped whole: all its capacity, in both directions. */
    static Targets<Integer> links(List<Hop> hops, int packets) {
        return of(hops.stream(), Hop::link, packets);
    }

    static <T extends Comparable<T>> Targets<T> of(Stream<Hop> hops, Function<Hop, T> owner, int packets) {
        Map<T, List<Hop>> groups = hops.collect(Collectors.groupingBy(owner, TreeMap::new, Collectors.toList()));
        Map<List<BitSet>, T> distinct = new LinkedHashMap<>();
        groups.forEach((name, seen) -> distinct.putIfAbsent(Rows.basis(Rows.of(seen.stream()), packets), name));
        for (List<BitSet> larger :
                distinct.size() > MAX_COMPARED ? List.<List<BitSet>>of() : List.copyOf(distinct.keySet())) {
            Span span = Rows.span(larger, packets);
            distinct.keySet()
                    .removeIf(smaller ->
                            smaller.size() < larger.size() && smaller.stream().allMatch(span::contains));
        }
        return new Targets<>(List.copyOf(distinct.values()), List.copyOf(distinct.keySet()), groups.size());
    }

    Secrecy<T> audit(int packets, long budget) {
        ExposureSearch.Result found = ExposureSearch.run(spans, packets, budget);
        return new Secrecy<>(
                found.example().isEmpty() ? all : found.safe(),
                found.example().stream().map(names::get).toList());
    }
}
