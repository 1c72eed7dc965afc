package org.bxor.internal.kernel.natives;

import static org.bxor.internal.math.Integers.ceilDiv;

import java.nio.ByteBuffer;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.Memory;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.kernel.Scratch;
import org.bxor.internal.kernel.jni.NativeCalls;
import org.bxor.internal.kernel.jni.NativeProgram;
import org.bxor.internal.kernel.jni.NativeScratch;
import org.jspecify.annotations.Nullable;

/** Runs native code on buffers of any kind, a piece at a time. Java copies those without an address to rows of scratch memory, and back. */
final class CopiedCall {
    /** Copies of this length stay in the nearer caches. */
    private static final int ROW_BYTES = 2048;

    private CopiedCall() {}

    /**
     * Runs the program.
     *
     * @param addresses that of each buffer, or 0 for each of the {@code copies} that have none; and as much room again
     */
    static void run(NativeCalls calls, NativeProgram program, Buffers buffers, long[] addresses, int copies) {
        int count = buffers.count();
        long whole = buffers.length();
        int groups = Math.min(ROW_BYTES + program.group(), Scratch.STAGE_BYTES / copies) / program.group();
        long piece = Math.min(program.lengthPerCall(), (long) program.group() * ((groups - 1) | 1));
        // Short packets that lie end to end are copied all at once, unless they would then compete for cache sets.
        boolean together = buffers.liesEndToEnd() && whole <= piece && whole % NativeProgram.TILE != 0;
        // Otherwise a row is an odd number of groups long, for the same reason.
        long pitch = together ? whole : (ceilDiv(Math.min(whole, piece), program.group()) | 1) * program.group();
        if (buffers.areAll(Buffers.Kind.ARRAY) && !buffers.liesEndToEnd() && !program.readsOutputs()) {
            runOnArrays(calls, program, buffers, (int) piece, (int) pitch);
            return;
        }
        NativeScratch memory = NativeScratch.of(buffers.scratch());
        System.arraycopy(addresses, 0, addresses, count, count);
        for (long start = 0; start < whole && !buffers.hasDifference(); start += piece) {
            int length = (int) Math.min(piece, whole - start);
            long at = 0;
            for (int i = 0; i < count; i++) {
                addresses[i] = addresses[count + i] != 0 ? addresses[count + i] + start : memory.stageAddress() + at;
                at += addresses[count + i] != 0 ? 0 : pitch;
            }
            int step = together ? buffers.inputs() : 1;
            for (int i = 0, read = program.readsOutputs() ? count : buffers.inputs(); i < read; i += step) {
                if (addresses[count + i] == 0) {
                    Object owner = buffers.owner(i);
                    Memory.copy(
                            owner,
                            buffers.offset(i) + start,
                            memory.stageFor(owner),
                            addresses[i] - memory.stageAddress(),
                            step * length);
                }
            }
            buffers.noteDifference(calls.runAddressed(program, addresses, 0, length, length, buffers.scratch()));
            step = together ? count - buffers.inputs() : 1;
            for (int i = buffers.inputs(); i < count; i += step) {
                if (addresses[count + i] == 0) {
                    Object owner = buffers.owner(i);
                    Memory.copy(
                            memory.stageFor(owner),
                            addresses[i] - memory.stageAddress(),
                            owner,
                            buffers.offset(i) + start,
                            step * length);
                }
            }
        }
    }

    /** For separate arrays, and a program that only overwrites. Then all the rows lie a stride apart, and need no list of addresses. */
    private static void runOnArrays(NativeCalls calls, NativeProgram program, Buffers buffers, int piece, int pitch) {
        @Nullable Object[] arrays = buffers.owners();
        long[] offsets = buffers.offsets();
        int inputs = buffers.inputs();
        int count = buffers.count();
        long whole = buffers.length();
        NativeScratch memory = NativeScratch.of(buffers.scratch());
        ByteBuffer stage = memory.stage();
        long in = memory.stageAddress();
        for (long start = 0; start < whole; start += piece) {
            int length = (int) Math.min(piece, whole - start);
            for (int i = 0; i < inputs; i++) {
                stage.put(i * pitch, (byte[]) arrays[i], (int) (offsets[i] + start), length);
            }
            // Whole lines are quicker, and what they add is not copied back.
            int coded = ceilDiv(length, Routine.LINE) * Routine.LINE;
            calls.runStrided(program, null, in, null, in + (long) inputs * pitch, pitch, coded, buffers.scratch());
            for (int i = inputs; i < count; i++) {
                stage.get(i * pitch, (byte[]) arrays[i], (int) (offsets[i] + start), length);
            }
        }
    }
}
