package org.bxor.internal.kernel.ffm;

import static java.lang.invoke.MethodType.methodType;
import static java.util.Objects.requireNonNull;
import static org.bxor.internal.kernel.ffm.BufferList.BASES;
import static org.bxor.internal.kernel.ffm.BufferList.LENGTH;
import static org.bxor.internal.kernel.ffm.BufferList.START;
import static org.bxor.internal.kernel.ffm.BufferList.baseOf;
import static org.bxor.internal.kernel.ffm.BufferList.offsetOf;

import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.ref.Reference;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.bxor.internal.background.Garbage;
import org.bxor.internal.background.Tuner;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.Scratch;
import org.jspecify.annotations.Nullable;

/**
 * A native call on the caller's arrays. They are its arguments, so the JVM holds them still.
 *
 * <p>The JDK wraps such a call in a method with so many arguments that C2 cannot compile it alone ("unsupported calling
 * sequence"). It is fast only where it is inlined, and else takes microseconds. So the handle takes just two arrays and makes the
 * segments itself. C2 then compiles the handle as a whole, whoever calls it, knows each segment's class permanently, and allocates
 * none. The tuner links and warms it.
 */
final class PinnedCall implements Tuner.Job {
    /** Past 26 segments in all, C2 allocates them. */
    static final int MOST_ARRAYS = 24;

    private static final PinnedCall[] ALL = {new PinnedCall(8), new PinnedCall(16), new PinnedCall(MOST_ARRAYS)};
    private static final int WANTED_UNTIL_HOT = 100;
    /** A few calls of this many bytes are worth linking for. */
    private static final long LONG_CALL_BYTES = 1 << 20;

    private static final int CALLS_IN_ROUND = 500;
    /** Some seconds, in which even a busy C2 gets to a method. */
    private static final int ROUNDS_IN_TRIAL = 1000;

    private static final int MOST_TRIES = 6;
    private static final Duration CALLERS_PATIENCE = Duration.ofSeconds(2);
    private static final byte[][] NO_ARRAYS = new byte[MOST_ARRAYS][0];

    private static final long[] NO_WORDS = {};

    private final int arrays;
    private final AtomicInteger wanted = new AtomicInteger();
    /** Set once it is fast. */
    private volatile @Nullable MethodHandle handle;

    private @Nullable MethodHandle trial;
    private int rounds;
    private long lastGarbage;
    private int tries;

    private PinnedCall(int arrays) {
        this.arrays = arrays;
    }

    private static PinnedCall fitting(int arrays) {
        return ALL[Math.max(0, arrays - 1) / 8];
    }

    /** Links and warms the call for this many arrays, on this thread. */
    static void warmUp(int arrays) {
        PinnedCall call = fitting(Math.min(arrays, MOST_ARRAYS));
        long start = System.nanoTime();
        Tuner.finish(() -> call.step() || System.nanoTime() - start > CALLERS_PATIENCE.toNanos());
    }

    /** Links every call, to be used however slow it is at first. */
    static void useAtOnce() {
        for (PinnedCall call : ALL) {
            synchronized (call) {
                call.handle = call.link();
            }
        }
    }

    /** Returns the call for buffers that are arrays or addresses, or null if there are too many arrays or it is not ready. */
    static @Nullable PinnedCall readyFor(Buffers buffers) {
        int arrays = buffers.count() <= MOST_ARRAYS && !buffers.liesEndToEnd() ? buffers.count() : countArrays(buffers);
        if (arrays > MOST_ARRAYS) {
            return null;
        }
        PinnedCall call = fitting(arrays);
        if (call.handle != null) {
            return call;
        }
        boolean isLong = buffers.length() * buffers.count() >= LONG_CALL_BYTES;
        int weight = isLong ? WANTED_UNTIL_HOT / 4 : 1;
        if (call.wanted.get() < WANTED_UNTIL_HOT) {
            int before = call.wanted.getAndAdd(weight);
            if (before < WANTED_UNTIL_HOT && before + weight >= WANTED_UNTIL_HOT && !Tuner.offer(call)) {
                call.wanted.set(0);
            }
        }
        return null;
    }

    /** Neighbouring buffers in one array count once. */
    static int countArrays(Buffers buffers) {
        int count = 0;
        for (int i = 0; i < buffers.count() && count <= MOST_ARRAYS; i++) {
            count += buffers.startsAnArray(i) ? 1 : 0;
        }
        return count;
    }

    void run(NativeProgram program, Buffers buffers) {
        long[] list = listFor(program, buffers);
        boolean eachIsABase =
                buffers.areAll(Buffers.Kind.ARRAY) && buffers.count() <= arrays && !buffers.liesEndToEnd();
        byte[][] bases = buffers.scratch().arrays();
        int used = 0;
        try {
            if (eachIsABase) {
                used = buffers.count();
                System.arraycopy(buffers.owners(), 0, bases, 0, used);
            }
            for (int i = 0; i < buffers.count(); i++) {
                boolean isArray = eachIsABase || buffers.owner(i) instanceof byte[];
                if (!eachIsABase && buffers.startsAnArray(i)) {
                    bases[used++] = (byte[]) buffers.owner(i);
                }
                list[baseOf(i)] = eachIsABase ? i + 1 : isArray ? used : 0;
                list[offsetOf(i)] = isArray ? buffers.offset(i) : buffers.address(i);
            }
            list[BASES] = used;
            for (long start = 0; start < buffers.length(); start += program.lengthPerCall()) {
                list[START] = start;
                list[LENGTH] = Math.min(program.lengthPerCall(), buffers.length() - start);
                invoke(requireNonNull(handle), list, bases);
            }
        } finally {
            System.arraycopy(NO_ARRAYS, 0, bases, 0, used);
            Reference.reachabilityFence(program);
        }
    }

    /** The steps and the scratch memory go behind the list, since each further array would be one too many for C2. */
    private static long[] listFor(NativeProgram program, Buffers buffers) {
        MemorySegment code = program.segment();
        int stepWords = code.isNative() ? 0 : (int) Math.ceilDiv(code.byteSize(), Long.BYTES);
        long[] list =
                BufferList.of(buffers, stepWords + (program.fitsStack() ? 0 : Scratch.NATIVE_ROOM_BYTES / Long.BYTES));
        long end = (long) BufferList.wordsOf(buffers) * Long.BYTES;
        list[BufferList.CODE] = code.isNative() ? code.address() : 0;
        list[BufferList.STEPS] = end;
        list[BufferList.SCRATCH] = program.fitsStack() ? 0 : end + (long) stepWords * Long.BYTES;
        if (stepWords > 0) {
            MemorySegment.copy(code, 0, buffers.scratch().wordBytes(), end, code.byteSize());
        }
        return list;
    }

    private static void invoke(MethodHandle linked, long[] list, byte[][] bases) {
        try {
            linked.invokeExact(list, bases);
            Safepoint.poll();
        } catch (Throwable t) {
            throw NativeCalls.unchecked(t);
        }
    }

    /** While C2 is busy, the wrapper may be compiled with no profile, and then allocates permanently. A new handle gets a new try. */
    @Override
    public synchronized boolean step() {
        if (handle != null || (tries == MOST_TRIES && rounds == ROUNDS_IN_TRIAL)) {
            return true;
        }
        MethodHandle linked = trial;
        if (linked == null || rounds == ROUNDS_IN_TRIAL) {
            linked = link();
            trial = linked;
            rounds = 0;
            tries++;
        }
        long[] nothingToDo = new long[16];
        long before = Garbage.ofThisThread();
        for (int call = 0; call < CALLS_IN_ROUND; call++) {
            invoke(linked, nothingToDo, NO_ARRAYS);
        }
        long garbage = Garbage.ofThisThread() - before;
        // Only C2 removes allocations. If it has left some, they stay.
        rounds = rounds > 1 && garbage < lastGarbage / 10 * 9 ? Math.max(rounds + 1, ROUNDS_IN_TRIAL - 2) : rounds + 1;
        lastGarbage = garbage;
        boolean wasFast = before < 0 ? rounds == ROUNDS_IN_TRIAL : garbage < CALLS_IN_ROUND;
        handle = wasFast ? linked : null;
        return wasFast;
    }

    private MethodHandle link() {
        try {
            MethodHandles.Lookup lookup = MethodHandles.lookup();
            // C2 inlines the making of a segment only where a profile shows that it is common.
            for (int i = 0; i < 20_000; i++) {
                var _ = MemorySegment.ofArray(NO_ARRAYS[0]);
                var _ = MemorySegment.ofArray(NO_WORDS);
            }
            MethodHandle base = MethodHandles.filterReturnValue(
                    MethodHandles.arrayElementGetter(byte[][].class),
                    lookup.findStatic(MemorySegment.class, "ofArray", methodType(MemorySegment.class, byte[].class)));
            MethodHandle[] filters = new MethodHandle[1 + arrays];
            filters[0] =
                    lookup.findStatic(MemorySegment.class, "ofArray", methodType(MemorySegment.class, long[].class));
            for (int i = 0; i < arrays; i++) {
                filters[1 + i] = MethodHandles.insertArguments(base, 1, i);
            }
            return MethodHandles.permuteArguments(
                    MethodHandles.filterArguments(NativeCalls.linkPinned(arrays), 0, filters),
                    methodType(void.class, long[].class, byte[][].class),
                    IntStream.rangeClosed(0, arrays)
                            .map(argument -> Math.min(argument, 1))
                            .toArray());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}
