package org.bxor.internal.kernel.ffm;

import static org.bxor.internal.kernel.ffm.BufferList.BASES;
import static org.bxor.internal.kernel.ffm.BufferList.LENGTH;
import static org.bxor.internal.kernel.ffm.BufferList.START;
import static org.bxor.internal.kernel.ffm.BufferList.WHOLE_LENGTH;
import static org.bxor.internal.kernel.ffm.BufferList.baseOf;
import static org.bxor.internal.kernel.ffm.BufferList.offsetOf;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.Scratch;
import org.jspecify.annotations.Nullable;

/**
 * A native call on buffers of any kind. A few shared arenas are passed as arguments, which keeps them open. Arrays, mapped
 * files and any further arenas are copied through one scratch array, which is the last argument.
 */
final class CopyingCall {
    /** The arguments that buffers may lie in. */
    static final int ARGUMENTS = 4;

    private static final int ARENAS = ARGUMENTS - 1;
    private static final int STAGE = ARGUMENTS;
    /** Copies of this length stay in the nearer caches. */
    private static final int COPIED_BYTES = 2048;

    private CopyingCall() {}

    /** @param passesArrays whether the buffers are addresses and at most {@link #ARGUMENTS} arrays, which are then the arguments */
    static void run(NativeProgram program, Buffers buffers, boolean passesArrays) {
        long[] list = BufferList.of(buffers, 0);
        @Nullable MemorySegment[] arenas = buffers.scratch().segments();
        try {
            int copies = listBases(buffers, list, arenas, passesArrays);
            int groups = Math.min(COPIED_BYTES, Scratch.STAGE_BYTES / Math.max(1, copies)) / program.group();
            // An odd number, so that the rows do not compete for cache sets.
            int row = program.group() * ((groups - 1) | 1);
            long piece = copies == 0 ? program.lengthPerCall() : Math.min(program.lengthPerCall(), row);
            MemorySegment last =
                    copies == 0 ? orNothing(arenas[3]) : buffers.scratch().stageSegment();
            list[BASES] = STAGE;
            for (long start = 0; start < buffers.length(); start += piece) {
                list[START] = start;
                list[LENGTH] = Math.min(piece, buffers.length() - start);
                if (copies > 0) {
                    list[WHOLE_LENGTH] = list[LENGTH];
                    copyInputs(buffers, list, row);
                }
                NativeCalls.runListed(
                        program.segment(),
                        buffers.scratch().wordBytes(),
                        program.room(buffers),
                        orNothing(arenas[0]),
                        orNothing(arenas[1]),
                        orNothing(arenas[2]),
                        last);
                if (copies > 0) {
                    copyOutputs(buffers, list);
                }
            }
        } finally {
            Arrays.fill(arenas, 0, ARGUMENTS, null);
        }
    }

    private static MemorySegment orNothing(@Nullable MemorySegment arena) {
        return arena == null ? MemorySegment.NULL : arena;
    }

    /** Returns how many buffers are to be copied. */
    private static int listBases(Buffers buffers, long[] list, @Nullable MemorySegment[] arenas, boolean passesArrays) {
        int copies = 0;
        for (int i = 0, arrays = 0; i < buffers.count(); i++) {
            if (passesArrays && buffers.startsAnArray(i)) {
                arenas[arrays++] = buffers.segment(i);
            }
            int base = switch (buffers.kind(i)) {
                case ADDRESS -> 0;
                case SHARED -> baseFor(buffers.segment(i), arenas);
                case ARRAY, MAPPED, OTHER_HEAP -> passesArrays ? arrays : STAGE;
            };
            list[baseOf(i)] = base;
            list[offsetOf(i)] = buffers.kind(i) == Buffers.Kind.ARRAY
                    ? buffers.offset(i)
                    : buffers.address(i)
                            - (base == 0 || base == STAGE
                                    ? 0
                                    : orNothing(arenas[base - 1]).address());
            copies += base == STAGE && !passesArrays ? 1 : 0;
        }
        return copies;
    }

    /** Counts from 1. Any segment of an arena keeps all of it open. */
    private static int baseFor(MemorySegment segment, @Nullable MemorySegment[] arenas) {
        for (int i = 0; i < ARENAS; i++) {
            if (arenas[i] == null) {
                arenas[i] = segment;
            }
            if (orNothing(arenas[i]).scope().equals(segment.scope())) {
                return i + 1;
            }
        }
        return STAGE;
    }

    private static void copyInputs(Buffers buffers, long[] list, int row) {
        for (int i = 0, at = 0; i < buffers.count(); i++) {
            if (list[baseOf(i)] == STAGE) {
                list[offsetOf(i)] = at - list[START];
                if (i < buffers.inputs()) {
                    buffers.read(i, list[START], buffers.scratch().stage(), at, (int) list[LENGTH]);
                }
                at += row;
            }
        }
    }

    private static void copyOutputs(Buffers buffers, long[] list) {
        for (int i = buffers.inputs(); i < buffers.count(); i++) {
            if (list[baseOf(i)] == STAGE) {
                buffers.write(i, list[START], buffers.scratch().stage(), (int) (list[offsetOf(i)] + list[START]), (int)
                        list[LENGTH]);
            }
        }
    }
}
