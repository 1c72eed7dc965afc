package org.bxor.internal.kernel.ffm;

import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.bxor.internal.background.Tuner;
import org.jspecify.annotations.Nullable;

/**
 * The calls of bxor_run_listed that take bases. The larger take tens of milliseconds each to link, so the tuner does
 * that once one is wanted often. Until then, callers copy what they cannot pin.
 */
final class ListedCall implements Tuner.Job {
    /** The JDK's wrapper grows with the square of its arguments, and with many more the JIT declines to compile it. */
    static final int MOST_BASES = 32;

    static final ListedCall TWO = new ListedCall(2);

    private static final ListedCall[] ALL = {
        TWO, new ListedCall(8), new ListedCall(16), new ListedCall(24), new ListedCall(MOST_BASES)
    };
    private static final int WANTED_UNTIL_HOT = 100;
    /** The JDK specializes a handle on its 128th call, which is another pause. */
    private static final int CALLS_TO_SETTLE = 200;

    final int bases;

    private final AtomicInteger wanted = new AtomicInteger();
    private volatile @Nullable MethodHandle handle;

    private ListedCall(int bases) {
        this.bases = bases;
    }

    private static ListedCall fitting(int bases) {
        int index = 0;
        while (index < ALL.length - 1 && ALL[index].bases < bases) {
            index++;
        }
        return ALL[index];
    }

    /** The smallest call that takes so many bases, or else the largest. While that is not linked, the one for two. */
    static ListedCall readyFor(int bases) {
        ListedCall call = fitting(bases);
        if (call.handle != null || call.bases == TWO.bases) {
            return call;
        }
        if (call.wanted.incrementAndGet() == WANTED_UNTIL_HOT && !Tuner.offer(call)) {
            call.wanted.set(0);
        }
        return TWO;
    }

    /** Links the call for so many bases, on this thread. */
    static void warmUp(int bases) {
        Tuner.finish(fitting(bases));
    }

    /** Takes at least as many bases as this call does. Those that are not needed may be any segment. */
    void run(MemorySegment program, MemorySegment list, MemorySegment room, MemorySegment[] all) {
        MethodHandle linked = handle;
        if (linked == null) {
            linked = link();
            handle = linked;
        }
        invoke(linked, program, list, room, all);
    }

    @Override
    public boolean step() {
        if (handle == null) {
            MethodHandle linked = link();
            MemorySegment nothingToDo = MemorySegment.ofArray(new long[16]);
            MemorySegment[] arrays = new MemorySegment[bases];
            Arrays.setAll(arrays, _ -> MemorySegment.ofArray(new byte[0]));
            for (int i = 0; i < CALLS_TO_SETTLE; i++) {
                invoke(linked, nothingToDo, nothingToDo, MemorySegment.NULL, arrays);
            }
            handle = linked;
        }
        return true;
    }

    private MethodHandle link() {
        MethodHandle element = MethodHandles.arrayElementGetter(MemorySegment[].class);
        MethodHandle[] elements = new MethodHandle[bases];
        Arrays.setAll(elements, i -> MethodHandles.insertArguments(element, 1, i));
        return MethodHandles.permuteArguments(
                MethodHandles.filterArguments(NativeCalls.linkListed(bases), 3, elements),
                MethodType.methodType(
                        void.class,
                        MemorySegment.class,
                        MemorySegment.class,
                        MemorySegment.class,
                        MemorySegment[].class),
                IntStream.range(0, 3 + bases)
                        .map(argument -> Math.min(argument, 3))
                        .toArray());
    }

    private static void invoke(
            MethodHandle linked, MemorySegment program, MemorySegment list, MemorySegment room, MemorySegment[] all) {
        try {
            linked.invokeExact(program, list, room, all);
            Safepoint.poll();
        } catch (Throwable t) {
            throw NativeCalls.unchecked(t);
        }
    }
}
