package org.bxor.internal.kernel;

import java.util.Arrays;
import org.bxor.internal.program.Table;

/** Walks steps over tiles. Every program shares these few loops, so the JIT compiles and vectorizes them just once. */
final class TileLoops {
    private TileLoops() {}

    /** Runs steps, as {@link Table#words} lists them, on a whole number of lines. */
    static void walk(JavaFloor floor, long[][] tiles, int words) {
        int[] steps = floor.steps;
        for (int step = floor.firstWord; step < floor.endWord; step += 2 + steps[step]) {
            runStep(steps, step, tiles, words);
        }
    }

    private static void runStep(int[] steps, int step, long[][] tiles, int words) {
        long[] target = tiles[steps[step + 1]];
        if (steps[step] == 0) {
            Arrays.fill(target, 0, words, 0);
            return;
        }
        long[] sum = tiles[steps[step + 2]];
        if (steps[step] == 1) {
            System.arraycopy(sum, 0, target, 0, words);
        }
        for (int i = step + 3, end = step + 2 + steps[step]; i < end; i += 4, sum = target) {
            long[] next = tiles[steps[i]];
            switch (end - i) {
                case 1 -> xor(target, sum, next, words);
                case 2 -> xor(target, sum, next, tiles[steps[i + 1]], words);
                case 3 -> xor(target, sum, next, tiles[steps[i + 1]], tiles[steps[i + 2]], words);
                default -> xor(target, sum, next, tiles[steps[i + 1]], tiles[steps[i + 2]], tiles[steps[i + 3]], words);
            }
        }
    }

    private static void xor(long[] target, long[] a, long[] b, int words) {
        for (int i = 0; i < words; i++) {
            target[i] = a[i] ^ b[i];
        }
    }

    private static void xor(long[] target, long[] a, long[] b, long[] c, int words) {
        for (int i = 0; i < words; i++) {
            target[i] = a[i] ^ b[i] ^ c[i];
        }
    }

    private static void xor(long[] target, long[] a, long[] b, long[] c, long[] d, int words) {
        for (int i = 0; i < words; i++) {
            target[i] = a[i] ^ b[i] ^ c[i] ^ d[i];
        }
    }

    private static void xor(long[] target, long[] a, long[] b, long[] c, long[] d, long[] e, int words) {
        for (int i = 0; i < words; i++) {
            target[i] = a[i] ^ b[i] ^ c[i] ^ d[i] ^ e[i];
        }
    }
}
