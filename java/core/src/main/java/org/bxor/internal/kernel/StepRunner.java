package org.bxor.internal.kernel;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Walks a program's steps over one piece of its packets, with a loop for every four operands. */
final class StepRunner {
    private StepRunner() {}

    /**
     * Runs the steps, as {@link StepTable#words} lists them.
     *
     * @param given how many of the first places are in the caller's arrays. The others are tiles
     * @param packetsPerBuffer the packets that take turns in each array
     * @param indexes where each place starts in its array
     */
    static void run(
            Interpreter program,
            @Nullable XorLoops faster,
            Object[] buffers,
            int given,
            int packetsPerBuffer,
            byte[][] tiles,
            int[] indexes,
            int length) {
        XorLoops loops = faster != null ? faster : WordLoops.INSTANCE;
        int shift = Integer.numberOfTrailingZeros(packetsPerBuffer);
        int[] steps = program.steps;
        for (int step = program.firstWord; step < program.endWord; step += 2 + steps[step]) {
            if (steps[step] > 1 && length >= Long.BYTES) {
                xor(steps, step, loops, buffers, given, shift, tiles, indexes, length);
            } else {
                runWithoutLoops(steps, step, buffers, given, shift, tiles, indexes, length);
            }
        }
    }

    private static byte[] array(int place, Object[] buffers, int given, int shift, byte[][] tiles) {
        return place < given ? (byte[]) buffers[place >> shift] : tiles[place];
    }

    /** Apart from the loop over the steps: inlined there with all four vector loops, it makes C2 box their vectors. */
    private static void xor(
            int[] steps,
            int step,
            XorLoops loops,
            Object[] buffers,
            int given,
            int shift,
            byte[][] tiles,
            int[] indexes,
            int length) {
        byte[] target = array(steps[step + 1], buffers, given, shift, tiles);
        int at = indexes[steps[step + 1]];
        byte[] sum = array(steps[step + 2], buffers, given, shift, tiles);
        int sumAt = indexes[steps[step + 2]];
        for (int i = step + 3, end = step + 2 + steps[step]; i < end; i += 4, sum = target, sumAt = at) {
            int last = end - 1;
            int b = steps[i];
            int c = steps[Math.min(i + 1, last)];
            int d = steps[Math.min(i + 2, last)];
            int e = steps[Math.min(i + 3, last)];
            byte[] bArray = array(b, buffers, given, shift, tiles);
            byte[] cArray = array(c, buffers, given, shift, tiles);
            byte[] dArray = array(d, buffers, given, shift, tiles);
            byte[] eArray = array(e, buffers, given, shift, tiles);
            switch (end - i) {
                case 1 -> loops.xor(target, at, sum, sumAt, bArray, indexes[b], length);
                case 2 -> loops.xor(target, at, sum, sumAt, bArray, indexes[b], cArray, indexes[c], length);
                case 3 ->
                    loops.xor(
                            target, at, sum, sumAt, bArray, indexes[b], cArray, indexes[c], dArray, indexes[d], length);
                default ->
                    loops.xor(
                            target,
                            at,
                            sum,
                            sumAt,
                            bArray,
                            indexes[b],
                            cArray,
                            indexes[c],
                            dArray,
                            indexes[d],
                            eArray,
                            indexes[e],
                            length);
            }
        }
    }

    /** Zeros, a copy, or less than a word. */
    private static void runWithoutLoops(
            int[] steps, int step, Object[] buffers, int given, int shift, byte[][] tiles, int[] indexes, int length) {
        byte[] target = array(steps[step + 1], buffers, given, shift, tiles);
        int run = shift == 0 ? length : Routine.LINE;
        for (int done = 0; done < length; done += run) {
            int at = indexes[steps[step + 1]] + (done << shift);
            if (steps[step] == 0) {
                Arrays.fill(target, at, at + run, (byte) 0);
            }
            for (int i = 0; i < steps[step]; i++) {
                byte[] operand = array(steps[step + 2 + i], buffers, given, shift, tiles);
                int from = indexes[steps[step + 2 + i]] + (done << shift);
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
