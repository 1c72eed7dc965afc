package org.bxor.transport.internal.flow;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.bxor.BitMatrix;
import org.bxor.internal.matrix.Span;

/**
 * How a sink decodes from the packets that it holds.
 *
 * @param rows the first packets that are independent
 * @param decoding the matrix from those to the source packets, if they have full rank
 */
public record Solution(List<Integer> rows, Optional<BitMatrix> decoding) {

    public static Solution of(List<BitSet> combinations, int packets) {
        Span span = new Span(packets);
        List<Integer> rows = new ArrayList<>();
        for (int row = 0; row < combinations.size() && rows.size() < packets; row++) {
            if (span.add(combinations.get(row))) {
                rows.add(row);
            }
        }
        List<BitSet> independent = rows.stream().map(combinations::get).toList();
        return new Solution(
                rows,
                rows.size() < packets
                        ? Optional.empty()
                        : BitMatrix.of(packets, independent).inverse());
    }
}
