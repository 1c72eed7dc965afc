package org.bxor.internal.kernel.vector;

import org.bxor.internal.kernel.Interpreter;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.kernel.XorLoops;
import org.jspecify.annotations.Nullable;

/** The vector loops on arrays that all programs share, and their warming. */
final class ArrayLoops extends Warming {
    private static final int RUN = 4096;
    private static final int SHORT_CALLS = 200;

    /** By the logarithm of the lines. */
    private static final XorLoops[] LOOPS = {
        new VectorXorLoops(),
        new InterleavedVectorLoops(2),
        new InterleavedVectorLoops(4),
        new InterleavedVectorLoops(8)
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
        public @Nullable XorLoops ifReady(int lines) {
            if (!waitsForJit || of(lines).isFast()) {
                return LOOPS[Integer.numberOfTrailingZeros(lines)];
            }
            if (requests) {
                of(lines).request();
            }
            return null;
        }
    }

    private final int lines;

    private ArrayLoops(int lines) {
        this.lines = lines;
    }

    static ArrayLoops of(int lines) {
        return lines == 1 ? PLAIN : INTERLEAVED;
    }

    /** C2 discards code that meets a case which it has not seen, so lengths go from a single line up, and some are ragged. */
    @Override
    boolean isFastAfterARound() {
        XorLoops loops = LOOPS[Integer.numberOfTrailingZeros(lines)];
        byte[] bytes = new byte[6 * RUN];
        long copy = timeOfCopy(bytes);
        boolean allAreFast = true;
        for (int operands = 2; operands <= 5; operands++) {
            for (int call = 0; call < SHORT_CALLS; call++) {
                int length = Routine.LINE * (call % 8 == 0 ? call / 8 + 1 : 1 + call % 3);
                run(loops, operands, bytes, length + (lines == 1 ? call % 2 : 0));
            }
            long start = System.nanoTime();
            run(loops, operands, bytes, RUN);
            allAreFast &= System.nanoTime() - start < 4 * copy * (operands + 1);
        }
        return allAreFast;
    }

    private static void run(XorLoops loops, int operands, byte[] bytes, int length) {
        int at = 3 * RUN;
        switch (operands) {
            case 2 -> loops.xor(bytes, at, bytes, 0, bytes, 64, length);
            case 3 -> loops.xor(bytes, at, bytes, 0, bytes, 64, bytes, 128, length);
            case 4 -> loops.xor(bytes, at, bytes, 0, bytes, 64, bytes, 128, bytes, 192, length);
            default -> loops.xor(bytes, at, bytes, 0, bytes, 64, bytes, 128, bytes, 192, bytes, 256, length);
        }
    }
}
