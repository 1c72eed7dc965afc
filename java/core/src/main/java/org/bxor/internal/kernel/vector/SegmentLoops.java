package org.bxor.internal.kernel.vector;

import java.lang.foreign.MemorySegment;
import org.bxor.internal.kernel.Segments;
import org.bxor.internal.program.StepTable;
import org.bxor.internal.program.XorProgram;
import org.jspecify.annotations.Nullable;

/**
 * The generated loops of one program. They serve packets that lie end to end, since with more segments than two a loop cannot shed their
 * checks. Only where {@link VectorBackend#GENERATES} may this class be used.
 */
final class SegmentLoops {
    /** Loads, stores and XORs. C2 takes seconds over larger loops, and sometimes leaves their vectors boxed. */
    private static final int MAX_OPERATIONS = 100;
    /** Shorter packets do better in the interpreter than a row at a time. */
    private static final int SHORTEST_ROW = 256;

    private static final int[] NO_PICKS = {};

    private final int packets;
    private final @Nullable RowLoops rows;
    /** The whole program in one loop, for each variant; or none. */
    private final VectorLoop[] wholes;

    SegmentLoops(XorProgram program, StepTable interpreted, boolean waitsForJit) {
        packets = program.inputs() + program.outputs();
        rows = RowLoops.of(program.matrix(), interpreted, waitsForJit).orElse(null);
        wholes = packets + program.xors() <= MAX_OPERATIONS
                ? SegmentKinds.loopsFor(program, false, waitsForJit)
                : new VectorLoop[0];
    }

    /** Returns false, having written nothing, if no loop fits or it is still to be warmed. */
    boolean run(Object source, long inOffset, Object target, long outOffset, long length) {
        if (length < VectorBackend.WIDTH || (rows == null && wholes.length == 0)) {
            return false;
        }
        MemorySegment in = Segments.of(source);
        MemorySegment out = Segments.of(target);
        int variant = SegmentKinds.variantOf(in, out);
        if (variant == SegmentKinds.NO_VARIANT) {
            return false;
        }
        if (wholes.length > 0 && !CacheSets.overflow(packets, length)) {
            return runWhole(wholes[variant], in, inOffset, out, outOffset, length);
        }
        return variant != SegmentKinds.ALL_ON_HEAP
                && rows != null
                && length >= SHORTEST_ROW
                && rows.run(variant, in, inOffset, out, outOffset, length);
    }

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

    /** Calls that mix heap and native memory are rarer, and their code is warmed when one is first seen. */
    void warmUp() {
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
