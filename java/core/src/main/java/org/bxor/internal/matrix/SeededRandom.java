package org.bxor.internal.matrix;

import java.util.Random;

/** Seeded randomness that gives the same draws on every JVM. */
public final class SeededRandom {
    private SeededRandom() {}

    /** {@link Random} is the one JDK generator whose algorithm is specified. */
    public static Random from(long seed) {
        // Random keeps 48 bits, and starts alike from neighbouring seeds, so the seed is scrambled first.
        long scrambled = (seed ^ (seed >>> 32)) * 0x9E3779B97F4A7C15L;
        return new Random(scrambled ^ (scrambled >>> 29));
    }

    public static int[] permutation(int size, Random random) {
        int[] permutation = new int[size];
        for (int i = 0; i < size; i++) {
            int other = random.nextInt(i + 1);
            permutation[i] = permutation[other];
            permutation[other] = i;
        }
        return permutation;
    }
}
