package org.bxor.internal.kernel;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;

/** The functions of bxor.h. The handles are constants, so that the JIT calls them directly. */
final class NativeCalls {
    // Critical calls skip the thread-state change, and may pass heap arrays without a copy.
    private static final Linker.Option ON_HEAP = Linker.Option.critical(true);
    private static final FunctionDescriptor RUN =
            FunctionDescriptor.ofVoid(ADDRESS, ADDRESS, JAVA_LONG, ADDRESS, JAVA_LONG, JAVA_LONG, JAVA_LONG, ADDRESS);

    private static final MethodHandle SUPPORTED = link("bxor_supported", FunctionDescriptor.of(JAVA_INT));
    private static final MethodHandle RUN_TABLE = link("bxor_run_table", RUN, ON_HEAP);

    private NativeCalls() {}

    static int supported() {
        try {
            return (int) SUPPORTED.invokeExact();
        } catch (Throwable t) {
            throw unchecked(t);
        }
    }

    static void runTable(
            MemorySegment table,
            MemorySegment in,
            long inOffset,
            MemorySegment out,
            long outOffset,
            long stride,
            long length,
            MemorySegment scratch) {
        try {
            RUN_TABLE.invokeExact(table, in, inOffset, out, outOffset, stride, length, scratch);
        } catch (Throwable t) {
            throw unchecked(t);
        }
    }

    private static MethodHandle link(String name, FunctionDescriptor signature, Linker.Option... options) {
        try {
            return Linker.nativeLinker().downcallHandle(NativeLibrary.load().findOrThrow(name), signature, options);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return thrown instanceof RuntimeException exception ? exception : new IllegalStateException(thrown);
    }
}
