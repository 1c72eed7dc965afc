package org.bxor.internal.erasure;

import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.kernel.Scratch;

/** Computes results that are only compared or copied, a piece at a time in scratch memory, so that they stay in the caches. */
final class ScratchPieces {
    private static final int PIECE_BYTES = 16 << 10;

    private ScratchPieces() {}

    /**
     * Sets the piece's length, and its outputs to rows of the given buffers' stage. Its inputs are for the caller to set.
     *
     * @param start a multiple of the pieces' length
     */
    static void prepare(Buffers piece, int inputs, int outputs, Buffers given, long start, ParityCode code) {
        int group = Math.max(Routine.LINE, code.granularity());
        int row = Math.min(PIECE_BYTES, Scratch.STAGE_BYTES / outputs) / group * group;
        piece.setSeparate(inputs, outputs, 0);
        piece.setLength(Math.min(row, given.length() - start));
        for (int i = 0; i < outputs; i++) {
            piece.set(inputs + i, given.scratch().stage(), (long) i * row);
        }
    }
}
