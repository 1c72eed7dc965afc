package org.bxor.internal.kernel.ffm;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static org.bxor.internal.kernel.Throwables.unchecked;

import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.SymbolLookup;
import java.lang.invoke.MethodHandle;
import org.bxor.internal.kernel.Scratch;
import org.bxor.internal.kernel.jni.NativeCalls;
import org.bxor.internal.kernel.jni.NativeProgram;
import org.bxor.internal.kernel.jni.NativeScratch;
import org.jspecify.annotations.Nullable;

/**
 * Critical calls through FFM. They skip the change of the thread's state, and take heap memory with no copy. Each must be short, and be
 * followed by {@link Safepoint#poll}. The handles are constants, so that the JIT calls them directly, and each is linked on first use.
 */
public final class FfmCalls implements NativeCalls {
    public static final NativeCalls INSTANCE = new FfmCalls();

    private static final MemoryLayout[] ON_TWO_OWNERS = {
        ADDRESS, ADDRESS, JAVA_LONG, ADDRESS, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG
    };
    private static final MethodHandle RUN_STRIDED = link("bxor_run_strided", ON_TWO_OWNERS);

    private static final class Small {
        static final MethodHandle RUN = linkSmall(ADDRESS);
    }

    /**
     * An array is wrapped in a segment for the call. C2 can remove that allocation only if the handle has never seen two arguments of
     * one arena, as two addresses are. The JDK shares one handle among equal descriptors, so this one has another layout.
     */
    private static final class SmallOnArray {
        static final MethodHandle RUN = linkSmall(ADDRESS.withTargetLayout(JAVA_BYTE));
    }

    private static final class Bulk {
        static final MethodHandle RUN = link("bxor_run_bulk", ON_TWO_OWNERS);
    }

    private static final class Addressed {
        static final MethodHandle RUN = link(
                "bxor_run_addressed",
                FunctionDescriptor.of(JAVA_INT, ADDRESS, ADDRESS, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG));
    }

    private FfmCalls() {}

    private static MethodHandle linkSmall(MemoryLayout owner) {
        return link("bxor_run_small", JAVA_LONG, owner, JAVA_LONG, owner, JAVA_LONG, JAVA_LONG);
    }

    private static MethodHandle link(String name, MemoryLayout... arguments) {
        return link(name, FunctionDescriptor.ofVoid(arguments));
    }

    private static MethodHandle link(String name, FunctionDescriptor signature) {
        return Linker.nativeLinker()
                .downcallHandle(
                        SymbolLookup.loaderLookup().find(name).orElseThrow(), signature, Linker.Option.critical(true));
    }

    /** A file can be cut short, which would be SIGBUS in native code. */
    @Override
    public boolean takes(Object owner) {
        return owner instanceof byte[] || !((MemorySegment) owner).isMapped();
    }

    private static MemorySegment orNull(@Nullable Object segment) {
        return segment == null ? MemorySegment.NULL : (MemorySegment) segment;
    }

    /** Two threads may each make one. */
    private static MemorySegment segmentOf(NativeProgram program) {
        Object view = program.view;
        if (view == null) {
            view = program.isGenerated()
                    ? MemorySegment.ofAddress(program.code())
                    : MemorySegment.ofArray(program.words());
            program.view = view;
        }
        return (MemorySegment) view;
    }

    // In the next two, each way has a call of its own. C2 allocates a segment that is made on only one of two ways to a
    // call.

    @Override
    public void runSmall(
            NativeProgram program,
            @Nullable Object in,
            long inOffset,
            @Nullable Object out,
            long outOffset,
            long length) {
        long code = program.code();
        try {
            if (in instanceof byte[] source && out instanceof byte[] target) {
                SmallOnArray.RUN.invokeExact(
                        code,
                        MemorySegment.ofArray(source),
                        inOffset,
                        MemorySegment.ofArray(target),
                        outOffset,
                        length);
            } else if (in instanceof byte[] source) {
                SmallOnArray.RUN.invokeExact(
                        code, MemorySegment.ofArray(source), inOffset, orNull(out), outOffset, length);
            } else if (out instanceof byte[] target) {
                SmallOnArray.RUN.invokeExact(
                        code, orNull(in), inOffset, MemorySegment.ofArray(target), outOffset, length);
            } else {
                Small.RUN.invokeExact(code, orNull(in), inOffset, orNull(out), outOffset, length);
            }
            Safepoint.poll();
        } catch (Throwable t) {
            throw unchecked(t);
        }
    }

    @Override
    public void runStrided(
            NativeProgram program,
            @Nullable Object in,
            long inOffset,
            @Nullable Object out,
            long outOffset,
            long stride,
            long length,
            Scratch scratch) {
        MemorySegment steps = segmentOf(program);
        long room = program.room(scratch);
        try {
            if (in instanceof byte[] source && out instanceof byte[] target) {
                RUN_STRIDED.invokeExact(
                        steps,
                        MemorySegment.ofArray(source),
                        inOffset,
                        MemorySegment.ofArray(target),
                        outOffset,
                        stride,
                        length,
                        room);
            } else if (in instanceof byte[] source) {
                RUN_STRIDED.invokeExact(
                        steps, MemorySegment.ofArray(source), inOffset, orNull(out), outOffset, stride, length, room);
            } else if (out instanceof byte[] target) {
                RUN_STRIDED.invokeExact(
                        steps, orNull(in), inOffset, MemorySegment.ofArray(target), outOffset, stride, length, room);
            } else {
                RUN_STRIDED.invokeExact(steps, orNull(in), inOffset, orNull(out), outOffset, stride, length, room);
            }
            Safepoint.poll();
        } catch (Throwable t) {
            throw unchecked(t);
        }
    }

    @Override
    public void runBulk(
            NativeProgram program,
            @Nullable Object in,
            long inOffset,
            @Nullable Object out,
            long outOffset,
            long length,
            long count,
            Scratch scratch) {
        MemorySegment source = in instanceof byte[] array ? MemorySegment.ofArray(array) : orNull(in);
        MemorySegment target = out instanceof byte[] array ? MemorySegment.ofArray(array) : orNull(out);
        try {
            Bulk.RUN.invokeExact(
                    segmentOf(program),
                    source,
                    inOffset,
                    target,
                    outOffset,
                    length,
                    count,
                    NativeScratch.of(scratch).roomAddress());
            Safepoint.poll();
        } catch (Throwable t) {
            throw unchecked(t);
        }
    }

    @Override
    public boolean runAddressed(
            NativeProgram program, long[] addresses, long start, long length, long wholeLength, Scratch scratch) {
        MemorySegment list = (MemorySegment) scratch.viewOf(addresses);
        try {
            int differs = (int) Addressed.RUN.invokeExact(
                    segmentOf(program), list, start, length, wholeLength, program.room(scratch));
            Safepoint.poll();
            return differs != 0;
        } catch (Throwable t) {
            throw unchecked(t);
        }
    }

    @Override
    public String toString() {
        return "FFM";
    }
}
