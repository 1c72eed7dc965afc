package org.bxor.erasure;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.bxor.Plain;

/** The two bytewise parities as docs/formats.md gives them, a byte at a time. It shares nothing with the library. */
final class PlainReedSolomon {
    private final int data;
    private final int[][] matrix;

    PlainReedSolomon(Parity parity, int data, int parityShards) {
        this.data = data;
        int[][] all = new int[data + parityShards][data];
        for (int row = 0; row < all.length; row++) {
            for (int column = 0; column < data; column++) {
                all[row][column] = parity == Parity.CAUCHY
                        ? inverse(row ^ column)
                        : column == 0 ? 1 : Plain.times(all[row][column - 1], row);
            }
        }
        // Column operations that make the top the identity multiply by its inverse.
        for (int pivot = 0; parity == Parity.VANDERMONDE && pivot < data; pivot++) {
            int[] factors = all[pivot].clone();
            int scale = inverse(factors[pivot]);
            for (int[] row : all) {
                row[pivot] = Plain.times(row[pivot], scale);
                for (int column = 0; column < data; column++) {
                    row[column] ^= column == pivot ? 0 : Plain.times(row[pivot], factors[column]);
                }
            }
        }
        matrix = Arrays.copyOfRange(all, data, all.length);
    }

    private static int inverse(int a) {
        return IntStream.range(1, 256)
                .filter(b -> Plain.times(a, b) == 1)
                .findFirst()
                .orElse(0);
    }

    /** Seeded data shards, and then their parity. */
    byte[][] shards(int length, long seed) {
        byte[] bytes = Plain.bytes(data * length, seed);
        byte[] all = Arrays.copyOf(bytes, (data + matrix.length) * length);
        System.arraycopy(Plain.multiply(matrix, bytes, length), 0, all, bytes.length, all.length - bytes.length);
        byte[][] shards = new byte[data + matrix.length][];
        Arrays.setAll(shards, shard -> Arrays.copyOfRange(all, shard * length, (shard + 1) * length));
        return shards;
    }
}
