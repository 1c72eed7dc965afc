package org.bxor.internal.kernel;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Walks a program's steps over one piece of its packets, with a loop for every four operands. */
final class StepRunner {
    private StepRunner() {}

    /**
     * Runs the steps, as {@link Table#words} lists them.
     *
     * @param given how many of the first places are in the caller's arrays. The others are tiles
     * @param packetsPerBuffer the packets that take turns in each array
     * @param starts where each place starts in its array
     */
    static void run(
            Interpreter program,
            @Nullable XorLoops faster,
            Object[] buffers,
            int given,
            int packetsPerBuffer,
            byte[][] tiles,
            int[] starts,
            int length) {
        XorLoops loops = faster != null ? faster : WordLoops.INSTANCE;
        int shift = Integer.numberOfTrailingZeros(packetsPerBuffer);
        int[] steps = program.steps;
        // One loop for all steps and all their operands, since getting into an inner one costs as much as a short XOR.
        for (int step = program.firstWord, next = step + 3; step < program.endWord; ) {
            int end = step + 2 + steps[step];
            if (steps[step] < 2 || length < Long.BYTES) {
                runWithoutLoops(steps, step, buffers, given, shift, tiles, starts, length);
                next = end;
            } else {
                int place = steps[step + 1];
                int aPlace = next == step + 3 ? steps[step + 2] : place;
                int bPlace = steps[next];
                int cPlace = steps[Math.min(next + 1, end - 1)];
                int dPlace = steps[Math.min(next + 2, end - 1)];
                int ePlace = steps[Math.min(next + 3, end - 1)];
                byte[] target = array(place, buffers, given, shift, tiles);
                byte[] a = array(aPlace, buffers, given, shift, tiles);
                byte[] b = array(bPlace, buffers, given, shift, tiles);
                byte[] c = array(cPlace, buffers, given, shift, tiles);
                byte[] d = array(dPlace, buffers, given, shift, tiles);
                byte[] e = array(ePlace, buffers, given, shift, tiles);
                int at = starts[place];
                int aAt = starts[aPlace];
                int bAt = starts[bPlace];
                switch (end - next) {
                    case 1 -> loops.xor(target, at, a, aAt, b, bAt, length);
                    case 2 -> loops.xor(target, at, a, aAt, b, bAt, c, starts[cPlace], length);
                    case 3 -> loops.xor(target, at, a, aAt, b, bAt, c, starts[cPlace], d, starts[dPlace], length);
                    default ->
                        loops.xor(
                                target,
                                at,
                                a,
                                aAt,
                                b,
                                bAt,
                                c,
                                starts[cPlace],
                                d,
                                starts[dPlace],
                                e,
                                starts[ePlace],
                                length);
                }
                next += 4;
            }
            if (next >= end) {
                step = end;
                next = step + 3;
            }
        }
    }

    private static byte[] array(int place, Object[] buffers, int given, int shift, byte[][] tiles) {
        return place < given ? (byte[]) buffers[place >> shift] : tiles[place];
    }

    /** Zeros, a copy, or less than a word. */
    private static void runWithoutLoops(
            int[] steps, int step, Object[] buffers, int given, int shift, byte[][] tiles, int[] starts, int length) {
        byte[] target = array(steps[step + 1], buffers, given, shift, tiles);
        int run = shift == 0 ? length : Routine.LINE;
        for (int done = 0; done < length; done += run) {
            int at = starts[steps[step + 1]] + (done << shift);
            if (steps[step] == 0) {
                Arrays.fill(target, at, at + run, (byte) 0);
            }
            for (int i = 0; i < steps[step]; i++) {
                byte[] operand = array(steps[step + 2 + i], buffers, given, shift, tiles);
                int from = starts[steps[step + 2 + i]] + (done << shift);
                if (i == 0) {
                    System.arraycopy(operand, from, target, at, run);
                }
                for (int j = 0; i > 0 && j < run; j++) {
                    target[at + j] ^= operand[from + j];
                }
            }
        }
    }
}
