package org.bxor.internal.kernel.ffm;

import java.lang.foreign.MemorySegment;
import org.bxor.internal.kernel.Buffers;

/** Chooses how native code reaches separate buffers. */
final class SeparateCalls {
    /** The ways, the fastest first. */
    enum Route {
        ADDRESSES,
        PINNED,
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
        PinnedCall pinned =
                buffers.areAll(Buffers.Kind.ARRAY, Buffers.Kind.ADDRESS) ? PinnedCall.readyFor(buffers) : null;
        if (pinned != null) {
            pinned.run(program, buffers);
            return Route.PINNED;
        }
        CopyingCall.run(program, buffers);
        return Route.COPIED;
    }
}
