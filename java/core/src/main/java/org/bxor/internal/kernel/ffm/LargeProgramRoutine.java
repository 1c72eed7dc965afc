package org.bxor.internal.kernel.ffm;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.kernel.Scratch;

/**
 * Walks a program so large that even one tile of it is too long for a critical call. An ordinary call does not hold the
 * JVM up, but cannot reach the heap, so it works on copies. Beside that much work, the copies cost little.
 */
final class LargeProgramRoutine extends Routine {
    private static final int PIECE_BYTES = 2048;

    private final MemorySegment program;

    LargeProgramRoutine(MemorySegment program, int inputs, int outputs, int packetsPerBuffer) {
        super(inputs, outputs, packetsPerBuffer);
        this.program = program;
    }

    @Override
    public void run(Buffers buffers) {
        long piece = Math.min(buffers.length(), (long) packetsPerBuffer * PIECE_BYTES);
        // An odd number of cache lines, so that the rows do not compete for cache sets.
        long stride = (Math.ceilDiv(piece, LINE) | 1) * LINE;
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment steps = arena.allocate(program.byteSize(), LINE).copyFrom(program);
            MemorySegment rows = arena.allocate(buffers.count() * stride, LINE);
            MemorySegment room = arena.allocate(Scratch.NATIVE_ROOM_BYTES, LINE);
            for (long start = 0; start < buffers.length(); start += piece) {
                long length = Math.min(piece, buffers.length() - start);
                for (int i = 0; i < buffers.inputs(); i++) {
                    MemorySegment.copy(buffers.segment(i), buffers.offset(i) + start, rows, i * stride, length);
                }
                NativeCalls.runNonCritical(steps, rows, buffers.inputs() * stride, stride, length, room);
                for (int i = buffers.inputs(); i < buffers.count(); i++) {
                    MemorySegment.copy(rows, i * stride, buffers.segment(i), buffers.offset(i) + start, length);
                }
            }
        }
    }
}
