package org.bxor.internal.kernel.ffm;

import java.lang.foreign.MemorySegment;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.Interpreter;

/** Chooses how native code reaches separate buffers. */
final class SeparateCalls {
    /** The ways, the fastest first. */
    enum Route {
        ADDRESSES,
        /** A few arrays are arguments. That allocates, but spares a command the seconds of compiling that the next route takes. */
        FEW_ARRAYS,
        PINNED,
        /** No native call: a light program on arrays is done in Java before they would have been copied. */
        JAVA_LOOPS,
        COPIED
    }

    private SeparateCalls() {}

    /** Returns the route that it took. */
    static Route run(NativeProgram program, Buffers buffers) {
        if (buffers.areAll(Buffers.Kind.ADDRESS) && !buffers.liesEndToEnd()) {
            MemorySegment room = program.room(buffers);
            long whole = buffers.length();
            for (long start = 0; start < whole; start += program.lengthPerCall()) {
                NativeCalls.runAddressed(
                        program.segment(),
                        buffers.addressBytes(),
                        start,
                        Math.min(program.lengthPerCall(), whole - start),
                        whole,
                        room);
            }
            return Route.ADDRESSES;
        }
        return runOnMovable(program, buffers);
    }

    private static Route runOnMovable(NativeProgram program, Buffers buffers) {
        if (buffers.allowsGarbage()
                && buffers.areAll(Buffers.Kind.ARRAY, Buffers.Kind.ADDRESS)
                && PinnedCall.countArrays(buffers) <= CopyingCall.ARGUMENTS) {
            CopyingCall.run(program, buffers, true);
            return Route.FEW_ARRAYS;
        }
        PinnedCall pinned =
                buffers.areAll(Buffers.Kind.ARRAY, Buffers.Kind.ADDRESS) ? PinnedCall.readyFor(buffers) : null;
        if (pinned != null) {
            pinned.run(program, buffers);
            return Route.PINNED;
        }
        Interpreter inJava = program.inJava();
        if (inJava != null && inJava.beatsCopying(buffers)) {
            inJava.run(buffers);
            return Route.JAVA_LOOPS;
        }
        CopyingCall.run(program, buffers, false);
        return Route.COPIED;
    }
}
