package org.bxor.internal.kernel.vector;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import org.bxor.internal.program.XorProgram;
import org.jspecify.annotations.Nullable;

/** One generated loop, from one kind of memory to one kind, and its warming. */
final class VectorLoop extends JitWarmUp {
    private static final int LONG_RUN = 4160;
    private static final int SHORT_CALLS = 100;

    private final XorProgram program;
    private final boolean picksInputs;
    private final boolean waitsForJit;
    private final SegmentKinds from;
    private final SegmentKinds to;

    private volatile LoopWriter.@Nullable Loop fast;
    private @Nullable Trial trial;

    /** With {@code picksInputs}, each call says which packets the program's inputs are. */
    VectorLoop(XorProgram program, boolean picksInputs, boolean waitsForJit, SegmentKinds from, SegmentKinds to) {
        this.waitsForJit = waitsForJit;
        this.program = program;
        this.picksInputs = picksInputs;
        this.from = from;
        this.to = to;
    }

    /** Returns null until C2 has compiled the loop. */
    LoopWriter.@Nullable Loop ifFast() {
        if (!waitsForJit && fast == null) {
            fast = define();
        }
        return fast;
    }

    private LoopWriter.Loop define() {
        return LoopWriter.define(program, picksInputs, from == SegmentKinds.NATIVE && to == SegmentKinds.NATIVE);
    }

    @Override
    boolean isFastAfterARound() {
        if (!waitsForJit) {
            return true;
        }
        Trial going = trial == null ? new Trial() : trial;
        trial = going;
        if (going.isFastAfterARound()) {
            fast = going.loop;
        }
        return fast != null;
    }

    @Override
    void end() {
        trial = null;
    }

    /**
     * Runs the loop on scratch buffers. C2 discards code that meets a case which it has not seen, so these are both
     * confined and unconfined.
     *
     * <p>Nearly all calls take one turn. Each access asks whether its arena has an owner and, if so, whether that is
     * this thread. From a loop that it believes to be long, C2 hoists the second question alone; code on memory with no
     * owner is then discarded and compiled again, some twenty-five times over.
     */
    private final class Trial {
        final LoopWriter.Loop loop = define();
        final MemorySegment in = from.allocate(program.inputs() * LONG_RUN, Arena.ofAuto());
        final MemorySegment out = to.allocate(program.outputs() * LONG_RUN, Arena.ofAuto());
        final int[] picks = IntStream.range(0, program.inputs()).toArray();
        final byte[] copied = new byte[6 * LONG_RUN];
        final int turn = LoopWriter.turnBytes(picksInputs);

        boolean isFastAfterARound() {
            // Compiled well, an access takes about as long as copying the same bytes.
            long allowed = timeOfCopy(copied) * (program.inputs() + program.outputs() + program.xors() / 4);
            try (Arena arena = Arena.ofConfined()) {
                MemorySegment ownedIn = from.allocate((int) in.byteSize(), arena);
                MemorySegment ownedOut = to.allocate((int) out.byteSize(), arena);
                long slowest = Math.max(timeOfShortCalls(in, ownedOut), timeOfShortCalls(ownedIn, out));
                return slowest < SHORT_CALLS * (allowed / 8 + 100)
                        && timeOfLongCall(in, out) < 4 * allowed
                        && timeOfLongCall(ownedIn, ownedOut) < 4 * allowed;
            }
        }

        private long timeOfShortCalls(MemorySegment source, MemorySegment target) {
            loop.run(source, target, 0, 0, LONG_RUN, 3L * turn, picks, 0);
            long start = System.nanoTime();
            for (int call = 0; call < SHORT_CALLS; call++) {
                loop.run(source, target, 0, 0, LONG_RUN, turn, picks, 0);
            }
            return System.nanoTime() - start;
        }

        private long timeOfLongCall(MemorySegment source, MemorySegment target) {
            loop.run(source, target, 0, 0, LONG_RUN, LONG_RUN, picks, 0);
            long start = System.nanoTime();
            loop.run(source, target, 0, 0, LONG_RUN, LONG_RUN, picks, 0);
            return System.nanoTime() - start;
        }
    }
}
