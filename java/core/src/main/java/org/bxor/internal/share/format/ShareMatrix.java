package org.bxor.internal.share.format;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.bxor.BitMatrix;
import org.bxor.internal.matrix.Cauchy;
import org.bxor.internal.matrix.GaloisField;

/**
 * The matrix from the packets of the first shares to the packets of all shares: the identity, and below it a Cauchy
 * matrix written in bits. So any {@code need} shares will do.
 */
public final class ShareMatrix {
    private ShareMatrix() {}

    public static BitMatrix matrix(int need, int shares, int phases, int fieldBits) {
        List<BitSet> rows = new ArrayList<>(rowsOf(BitMatrix.identity(need * phases), 0, need * phases));
        if (shares > need) {
            GaloisField field = new GaloisField(fieldBits);
            rows.addAll(Cauchy.inBits(field, Cauchy.elements(field, shares - need, need), phases));
        }
        return BitMatrix.of(need * phases, rows);
    }

    /** The matrix from the packets of the given shares back to those of the first shares. */
    public static BitMatrix undo(BitMatrix spread, List<Integer> shares, int phases) {
        List<BitSet> rows = shares.stream()
                .flatMap(share -> rowsOf(spread, share, phases).stream())
                .toList();
        return BitMatrix.of(spread.columns(), rows).inverse().orElseThrow();
    }

    /** The rows that belong to one share, in a matrix that has rows for all. */
    static List<BitSet> rowsOf(BitMatrix matrix, int share, int phases) {
        return IntStream.range(share * phases, (share + 1) * phases)
                .mapToObj(matrix::row)
                .toList();
    }
}
