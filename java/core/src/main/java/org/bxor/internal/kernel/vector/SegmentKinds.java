package org.bxor.internal.kernel.vector;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.stream.Stream;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.kernel.Segments;
import org.bxor.internal.program.XorProgram;

/** The kinds of memory that vector code reaches directly. A loop that met both would lose most of its speed. */
enum SegmentKinds {
    NATIVE,
    BYTE_ARRAY;

    // A variant is a kind of input and a kind of output, as an index into loopsFor().
    static final int ALL_NATIVE = 0;
    static final int ALL_ON_HEAP = 3;
    static final int NO_VARIANT = -1;

    static VectorLoop[] loopsFor(XorProgram program, boolean picksInputs, boolean waitsForJit) {
        return Stream.of(values())
                .flatMap(from ->
                        Stream.of(values()).map(to -> new VectorLoop(program, picksInputs, waitsForJit, from, to)))
                .toArray(VectorLoop[]::new);
    }

    static int variantOf(MemorySegment in, MemorySegment out) {
        return isReached(in) && isReached(out) ? (in.isNative() ? 0 : 2) + (out.isNative() ? 0 : 1) : NO_VARIANT;
    }

    /** C2 has no intrinsic for other arrays, and mapped files are a class apart. */
    private static boolean isReached(MemorySegment segment) {
        return segment.isNative() ? !segment.isMapped() : Segments.isOnByteArray(segment);
    }

    MemorySegment allocate(int bytes, Arena arena) {
        return this == NATIVE ? arena.allocate(bytes, Routine.LINE) : MemorySegment.ofArray(new byte[bytes]);
    }
}
