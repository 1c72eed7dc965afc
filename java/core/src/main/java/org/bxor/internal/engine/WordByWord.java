package org.bxor.internal.engine;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import java.lang.foreign.MemorySegment;
import org.bxor.BitMatrix;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.Routine;

/** The last resort, for when there is no memory for scratch: straight on the buffers, slowly, and allocating nothing. */
final class WordByWord extends Routine {
    private final BitMatrix matrix;

    WordByWord(BitMatrix matrix, int packetsPerBuffer) {
        super(matrix.columns(), matrix.rows(), packetsPerBuffer);
        this.matrix = matrix;
    }

    @Override
    public void run(Buffers buffers) {
        for (int row = 0; row < outputs; row++) {
            boolean first = true;
            for (int column = 0; column < inputs; column++) {
                if (matrix.get(row, column)) {
                    add(buffers, column, inputs + row, first ? 0 : -1, -1);
                    first = false;
                }
            }
            if (first) {
                add(buffers, 0, inputs + row, 0, 0);
            }
        }
    }

    /** Sets a packet to the XOR of itself and another, each under a mask. */
    private void add(Buffers buffers, int source, int target, long targetMask, long sourceMask) {
        MemorySegment from = buffers.segment(source / packetsPerBuffer);
        MemorySegment to = buffers.segment(target / packetsPerBuffer);
        long i = buffers.offset(source / packetsPerBuffer) + (long) (source % packetsPerBuffer) * LINE;
        long j = buffers.offset(target / packetsPerBuffer) + (long) (target % packetsPerBuffer) * LINE;
        for (long group = 0; group < buffers.length(); group += (long) packetsPerBuffer * LINE) {
            long end = Math.min(group + LINE, buffers.length());
            long at = group;
            for (; at + Long.BYTES <= end; at += Long.BYTES) {
                long sum = (to.get(JAVA_LONG_UNALIGNED, j + at) & targetMask)
                        ^ (from.get(JAVA_LONG_UNALIGNED, i + at) & sourceMask);
                to.set(JAVA_LONG_UNALIGNED, j + at, sum);
            }
            for (; at < end; at++) {
                to.set(JAVA_BYTE, j + at, (byte)
                        ((to.get(JAVA_BYTE, j + at) & targetMask) ^ (from.get(JAVA_BYTE, i + at) & sourceMask)));
            }
        }
    }
}
