package org.bxor.internal.kernel.vector;

import org.bxor.internal.kernel.Interpreter;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.kernel.XorLoops;
import org.jspecify.annotations.Nullable;

/** The vector loops on arrays that all programs share, and their warming. */
final class ArrayLoops extends JitWarmUp {
    private static final int RUN = 4096;
    private static final int SHORT_CALLS = 200;

    /** By the logarithm of the lines. */
    private static final XorLoops[] LOOPS = {
        NeverInlinedLoops.whereNeeded(new VectorXorLoops()),
        NeverInlinedLoops.whereNeeded(new InterleavedVectorLoops(2)),
        NeverInlinedLoops.whereNeeded(new InterleavedVectorLoops(4)),
        NeverInlinedLoops.whereNeeded(new InterleavedVectorLoops(8))
    };

    private static final ArrayLoops PLAIN = new ArrayLoops(1);
    private static final ArrayLoops INTERLEAVED = new ArrayLoops(2);

    /** For a matrix that is not hot. It uses the loops if another has had them warmed. */
    static final Interpreter.FasterLoops IF_WARM = new Choice(false, true);

    static final Interpreter.FasterLoops ON_REQUEST = new Choice(true, true);
    /** However slow they are at first. */
    static final Interpreter.FasterLoops AT_ONCE = new Choice(false, false);

    private record Choice(boolean requests, boolean waitsForJit) implements Interpreter.FasterLoops {
        @Override
        public @Nullable XorLoops ifReady(int packetsPerBuffer) {
            if (!waitsForJit || of(packetsPerBuffer).isFast()) {
                return LOOPS[Integer.numberOfTrailingZeros(packetsPerBuffer)];
            }
            if (requests) {
                of(packetsPerBuffer).request();
            }
            return null;
        }
    }

    private final int packetsPerBuffer;

    private ArrayLoops(int packetsPerBuffer) {
        this.packetsPerBuffer = packetsPerBuffer;
    }

    static ArrayLoops of(int packetsPerBuffer) {
        return packetsPerBuffer == 1 ? PLAIN : INTERLEAVED;
    }

    /** C2 discards code that meets a case which it has not seen, so lengths go from a single line up, and some are ragged. */
    @Override
    boolean isFastAfterARound() {
        byte[] bytes = new byte[6 * RUN];
        long copy = timeOfCopy(bytes);
        boolean allAreFast = true;
        for (Call call : Call.values()) {
            XorLoops loops = LOOPS[Integer.numberOfTrailingZeros(packetsPerBuffer)];
            for (int i = 0; i < SHORT_CALLS; i++) {
                int length = Routine.LINE * (i % 8 == 0 ? i / 8 + 1 : 1 + i % 3);
                call.run(loops, bytes, length + (packetsPerBuffer == 1 ? i % 2 : 0));
            }
            long start = System.nanoTime();
            call.run(loops, bytes, RUN);
            allAreFast &= System.nanoTime() - start < 20 * copy;
        }
        return allAreFast;
    }

    /**
     * A class for each loop, so that C2 cannot inline them at their one call site. Several in one compilation exceed its limits,
     * and then box their vectors permanently.
     */
    private enum Call {
        TWO {
            @Override
            void run(XorLoops loops, byte[] bytes, int length) {
                loops.xor(bytes, 3 * RUN, bytes, 0, bytes, 64, length);
            }
        },
        THREE {
            @Override
            void run(XorLoops loops, byte[] bytes, int length) {
                loops.xor(bytes, 3 * RUN, bytes, 0, bytes, 64, bytes, 128, length);
            }
        },
        FOUR {
            @Override
            void run(XorLoops loops, byte[] bytes, int length) {
                loops.xor(bytes, 3 * RUN, bytes, 0, bytes, 64, bytes, 128, bytes, 192, length);
            }
        },
        FIVE {
            @Override
            void run(XorLoops loops, byte[] bytes, int length) {
                loops.xor(bytes, 3 * RUN, bytes, 0, bytes, 64, bytes, 128, bytes, 192, bytes, 256, length);
            }
        };

        abstract void run(XorLoops loops, byte[] bytes, int length);
    }
}
