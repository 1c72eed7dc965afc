package org.bxor.network;

import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What an eavesdropper on some links holds. Source packets count from 0.
 *
 * @param rank the independent combinations held, of the plan's n
 * @param exposed exactly the source packets that can be solved
 * @param leak the lightest XOR of two or more unexposed source packets that was found, or empty if none leaks
 */
public record Tap(int rank, List<Integer> exposed, List<Integer> leak) {
    /** Copies the lists. */
    public Tap {
        exposed = List.copyOf(exposed);
        leak = List.copyOf(leak);
    }

    static Tap of(List<BitSet> rows, int packets) {
        List<BitSet> basis = Rows.basis(rows, packets);
        // A reduced basis is sparse, so the lightest vectors are mostly its rows and sums of two.
        List<BitSet> mixed = basis.stream().filter(row -> row.cardinality() > 1).toList();
        Stream<BitSet> sums = IntStream.range(0, mixed.size())
                .boxed()
                .flatMap(i -> mixed.subList(0, i).stream().map(other -> {
                    BitSet sum = (BitSet) other.clone();
                    sum.xor(mixed.get(i));
                    return sum;
                }));
        BitSet leak = Stream.concat(mixed.stream(), sums)
                .min(Comparator.comparingInt(BitSet::cardinality))
                .orElseGet(BitSet::new);
        return new Tap(
                basis.size(),
                Rows.span(basis, packets).units().stream().boxed().toList(),
                leak.stream().boxed().toList());
    }
}
