package org.bxor.internal.kernel.vector;

import java.lang.foreign.MemorySegment;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.CodeGeneration;
import org.bxor.internal.kernel.Interpreter;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.program.Program;
import org.bxor.internal.program.Table;
import org.jspecify.annotations.Nullable;

/**
 * Gives each call to the fastest code that is already compiled for its kind of buffers.
 *
 * <p>Generated loops serve packets that lie end to end, since with more segments than two a loop cannot shed their checks.
 * Everything else goes to the interpreter, with vector loops on arrays.
 */
public final class VectorRoutine extends Routine {
    /** Loads, stores and XORs. C2 takes seconds over larger loops, and sometimes leaves their vectors boxed. */
    private static final int MAX_OPERATIONS = 100;
    /** Shorter packets do better in the interpreter than a row at a time. */
    private static final int SHORTEST_ROW = 256;

    private static final int[] NO_PICKS = {};

    private final Interpreter interpreter;
    private final @Nullable RowLoops rows;
    /** The whole program in one loop, for each variant; or none. */
    private final VectorLoop[] wholes;

    VectorRoutine(Program program, int packetsPerBuffer, CodeGeneration generating) {
        super(program.inputs(), program.outputs(), packetsPerBuffer);
        boolean waitsForJit = generating != CodeGeneration.ALWAYS;
        boolean generates = packetsPerBuffer == 1 && generating != CodeGeneration.NEVER;
        Table table = Table.quickest(program);
        interpreter =
                new Interpreter(table, packetsPerBuffer, waitsForJit ? ArrayLoops.ON_REQUEST : ArrayLoops.AT_ONCE);
        rows = generates ? RowLoops.of(program.matrix(), table, waitsForJit).orElse(null) : null;
        wholes = generates && inputs + outputs + program.xors() <= MAX_OPERATIONS
                ? SegmentKinds.loopsFor(program, false, waitsForJit)
                : new VectorLoop[0];
    }

    @Override
    public void run(MemorySegment in, long inOffset, MemorySegment out, long outOffset, long length) {
        int variant = length < VectorBackend.WIDTH ? SegmentKinds.NO_VARIANT : SegmentKinds.variantOf(in, out);
        boolean done = false;
        if (variant != SegmentKinds.NO_VARIANT && wholes.length > 0 && !CacheSets.overflow(inputs + outputs, length)) {
            done = runWhole(wholes[variant], in, inOffset, out, outOffset, length);
        } else if (variant != SegmentKinds.NO_VARIANT
                && variant != SegmentKinds.ALL_ON_HEAP
                && rows != null
                && length >= SHORTEST_ROW) {
            done = rows.run(variant, in, inOffset, out, outOffset, length);
        }
        if (!done) {
            super.run(in, inOffset, out, outOffset, length);
        }
    }

    public Interpreter interpreter() {
        return interpreter;
    }

    /** Returns false, having written nothing, while the loop is still to be warmed. */
    private static boolean runWhole(
            VectorLoop code, MemorySegment in, long inOffset, MemorySegment out, long outOffset, long length) {
        LoopWriter.Loop loop = code.ifFast();
        if (loop == null) {
            code.request();
            return false;
        }
        long whole = length & -VectorBackend.WIDTH;
        loop.run(in, out, inOffset, outOffset, length, whole, NO_PICKS, 0);
        if (whole < length) {
            // The last vector overlaps the one before it, and writes the same bytes there again.
            long last = length - VectorBackend.WIDTH;
            loop.run(in, out, inOffset + last, outOffset + last, length, VectorBackend.WIDTH, NO_PICKS, 0);
        }
        return true;
    }

    @Override
    public void run(Buffers buffers) {
        interpreter.run(buffers);
    }

    /** Calls that mix heap and native memory are rarer, and their code is warmed when one is first seen. */
    @Override
    public void warmUp() {
        JitWatch.await(ArrayLoops.of(1));
        JitWatch.await(ArrayLoops.of(packetsPerBuffer));
        for (int variant : new int[] {SegmentKinds.ALL_NATIVE, SegmentKinds.ALL_ON_HEAP}) {
            if (wholes.length > 0) {
                JitWatch.await(wholes[variant]);
            }
            if (rows != null && variant != SegmentKinds.ALL_ON_HEAP) {
                rows.warmUp(variant);
            }
        }
    }
}
