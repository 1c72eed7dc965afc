package org.bxor.internal.kernel.ffm;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.bxor.internal.machine.MachineCode;

/** The functions of bxor.h. The handles are constants, so that the JIT calls them directly. */
final class NativeCalls {
    // Critical calls skip the thread-state change, and may pass heap arrays without a copy. Each must
    // be short, and be followed by Safepoint.poll().
    private static final Linker.Option ON_HEAP = Linker.Option.critical(true);

    private static final MethodHandle SUPPORTED = link("bxor_supported", FunctionDescriptor.of(JAVA_INT));
    private static final MethodHandle STACK_ROOM = link("bxor_stack_room", FunctionDescriptor.of(JAVA_INT));
    private static final FunctionDescriptor ON_TWO_SEGMENTS =
            FunctionDescriptor.ofVoid(ADDRESS, ADDRESS, JAVA_LONG, ADDRESS, JAVA_LONG, JAVA_LONG, JAVA_LONG, ADDRESS);
    private static final MethodHandle RUN_STRIDED = link("bxor_run_strided", ON_TWO_SEGMENTS, ON_HEAP);

    private NativeCalls() {}

    /** Apart, so that a run that generates nothing does not wait for them to be linked. */
    private static final class Generator {
        static final MethodHandle GENERATE =
                link("bxor_generate", FunctionDescriptor.of(ADDRESS, ADDRESS, ADDRESS, JAVA_INT));
        static final MethodHandle RUN_SMALL = link(
                "bxor_run_small",
                FunctionDescriptor.ofVoid(JAVA_LONG, ADDRESS, JAVA_LONG, ADDRESS, JAVA_LONG, JAVA_LONG),
                ON_HEAP);

        /**
         * The JDK's cleaner holds this until the code is unreachable. A lambda would hold our class loader, and
         * through its static fields the code itself, permanently.
         */
        @SuppressWarnings("unchecked")
        static final Consumer<MemorySegment> RELEASE = MethodHandleProxies.asInterfaceInstance(
                Consumer.class, link("bxor_release", FunctionDescriptor.ofVoid(ADDRESS)));
    }

    private static final class Bulk {
        static final MethodHandle RUN_BULK = link("bxor_run_bulk", ON_TWO_SEGMENTS, ON_HEAP);
    }

    private static final class NonCritical {
        static final MethodHandle RUN_STRIDED = link("bxor_run_strided", ON_TWO_SEGMENTS);
    }

    private static final class Addressed {
        static final MethodHandle RUN_ADDRESSED = link(
                "bxor_run_addressed",
                FunctionDescriptor.ofVoid(ADDRESS, ADDRESS, JAVA_LONG, JAVA_LONG, JAVA_LONG, ADDRESS),
                ON_HEAP);
    }

    private static final class Listing {
        static final MethodHandle RUN_LISTED = linkWithBases("bxor_run_listed", 4, ADDRESS, ADDRESS, ADDRESS);
    }

    static MethodHandle linkPinned(int arrays) {
        return linkWithBases("bxor_run_pinned", arrays, ADDRESS);
    }

    private static MethodHandle linkWithBases(String name, int bases, MemoryLayout... fixed) {
        MemoryLayout[] arguments = Arrays.copyOf(fixed, fixed.length + bases);
        Arrays.fill(arguments, fixed.length, arguments.length, ADDRESS);
        return link(name, FunctionDescriptor.ofVoid(arguments), ON_HEAP, Linker.Option.firstVariadicArg(fixed.length));
    }

    static int supported() {
        try {
            return (int) SUPPORTED.invokeExact();
        } catch (Throwable t) {
            throw unchecked(t);
        }
    }

    static int stackRoom() {
        try {
            return (int) STACK_ROOM.invokeExact();
        } catch (Throwable t) {
            throw unchecked(t);
        }
    }

    /** Returns nothing if the system refuses executable memory. The code is unmapped once it is unreachable. */
    static Optional<MemorySegment> generate(int[] shape, MachineCode code) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment program = (MemorySegment) Generator.GENERATE.invokeExact(
                    arena.allocateFrom(JAVA_INT, shape), arena.allocateFrom(JAVA_INT, code.words()), code.functions());
            return program.address() == 0
                    ? Optional.empty()
                    : Optional.of(program.reinterpret(Arena.ofAuto(), Generator.RELEASE));
        } catch (Throwable t) {
            throw unchecked(t);
        }
    }

    static void runSmall(
            MemorySegment code, MemorySegment in, long inOffset, MemorySegment out, long outOffset, long length) {
        try {
            Generator.RUN_SMALL.invokeExact(code.address(), in, inOffset, out, outOffset, length);
            Safepoint.poll();
        } catch (Throwable t) {
            throw unchecked(t);
        } finally {
            Reference.reachabilityFence(code);
        }
    }

    static void runStrided(
            MemorySegment program,
            MemorySegment in,
            long inOffset,
            MemorySegment out,
            long outOffset,
            long stride,
            long length,
            MemorySegment scratch) {
        try {
            RUN_STRIDED.invokeExact(program, in, inOffset, out, outOffset, stride, length, scratch);
            Safepoint.poll();
        } catch (Throwable t) {
            throw unchecked(t);
        }
    }

    /** May take any time, since the JVM does not wait for it. Every segment must be native. */
    static void runNonCritical(
            MemorySegment program,
            MemorySegment rows,
            long outOffset,
            long stride,
            long length,
            MemorySegment scratch) {
        try {
            NonCritical.RUN_STRIDED.invokeExact(program, rows, 0L, rows, outOffset, stride, length, scratch);
        } catch (Throwable t) {
            throw unchecked(t);
        }
    }

    static void runBulk(
            MemorySegment program,
            MemorySegment in,
            long inOffset,
            MemorySegment out,
            long outOffset,
            long length,
            long count,
            MemorySegment scratch) {
        try {
            Bulk.RUN_BULK.invokeExact(program, in, inOffset, out, outOffset, length, count, scratch);
            Safepoint.poll();
        } catch (Throwable t) {
            throw unchecked(t);
        }
    }

    static void runAddressed(
            MemorySegment program,
            MemorySegment addresses,
            long start,
            long length,
            long wholeLength,
            MemorySegment scratch) {
        try {
            Addressed.RUN_ADDRESSED.invokeExact(program, addresses, start, length, wholeLength, scratch);
            Safepoint.poll();
        } catch (Throwable t) {
            throw unchecked(t);
        }
    }

    static void runListed(
            MemorySegment program,
            MemorySegment list,
            MemorySegment scratch,
            MemorySegment first,
            MemorySegment second,
            MemorySegment third,
            MemorySegment fourth) {
        try {
            Listing.RUN_LISTED.invokeExact(program, list, scratch, first, second, third, fourth);
            Safepoint.poll();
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

    static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return thrown instanceof RuntimeException exception ? exception : new IllegalStateException(thrown);
    }
}
