package org.bxor.share;

import java.util.List;
import org.bxor.BalancedCode;
import org.bxor.BitMatrix;
import org.bxor.Mode;

/** The matrices of a split: the balanced code, whose paths are the first shares, then the spread to all shares. */
record ShareCode(int need, int shares, int fieldBits, BitMatrix encoding) {
    static ShareCode draw(Mode mode, int need, int shares, long seed) {
        if (need != shares || mode.isSealed()) {
            throw new IllegalArgumentException("every share is needed");
        }
        return new ShareCode(
                need, shares, 0, BalancedCode.forPaths(need, 2 * need, seed).encoding());
    }

    int phases() {
        return encoding.rows() / need;
    }

    List<BitMatrix> stages() {
        return List.of(encoding, Spread.matrix(need, shares, phases(), fieldBits));
    }
}
