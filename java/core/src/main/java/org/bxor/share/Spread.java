package org.bxor.share;

import org.bxor.BitMatrix;

/** The matrix from the packets of the first shares to the packets of all shares. */
final class Spread {
    private Spread() {}

    static BitMatrix matrix(int need, int shares, int phases, int fieldBits) {
        return BitMatrix.identity(need * phases);
    }
}
