package org.bxor.benchmarks.matrices;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bxor.Kernel;
import org.bxor.internal.engine.CachedMultiplier;
import org.bxor.internal.engine.OneShotMultiplier;
import org.bxor.internal.matrix.ByteMatrix;
import org.bxor.internal.matrix.FieldTables;
import org.jspecify.annotations.Nullable;

/** A random linear code over GF(2) or GF(256), with a new matrix for each generation. */
final class RandomCode {
    private static final FieldTables FIELD = FieldTables.of(Byte.SIZE);
    private static final long LOW_BITS = 0x0101_0101_0101_0101L;

    private final int packets;
    private final boolean isBinary;
    private final SplittableRandom random = new SplittableRandom(1);
    private final OneShotMultiplier xors = new OneShotMultiplier(Kernel.fastest());

    RandomCode(int packets, boolean isBinary) {
        this.packets = packets;
        this.isBinary = isBinary;
    }

    /** Over GF(2) a row is one word of bits. */
    long[][] draw(int rows) {
        long[][] matrix = new long[rows][isBinary ? 1 : (packets + 7) / 8];
        for (long[] row : matrix) {
            Arrays.setAll(row, _ -> random.nextLong());
            row[row.length - 1] &= -1L >>> -(isBinary ? packets : Byte.SIZE * packets);
        }
        return matrix;
    }

    private int elementOf(long[] row, int column) {
        return (int) (isBinary ? row[0] >>> column & 1 : (row[column / 8] >>> (Byte.SIZE * column)) & 0xFF);
    }

    /** Returns null if the matrix is singular. */
    long @Nullable [][] inverseOf(long[][] matrix) {
        int words = matrix[0].length;
        long[][] rows = new long[packets][];
        for (int row = 0; row < packets; row++) {
            rows[row] = Arrays.copyOf(matrix[row], 2 * words);
            rows[row][words + (isBinary ? 0 : row / 8)] = 1L << (isBinary ? row : Byte.SIZE * row);
        }
        return reduce(rows) < packets
                ? null
                : Stream.of(rows)
                        .map(row -> Arrays.copyOfRange(row, words, 2 * words))
                        .toArray(long[][]::new);
    }

    /** Whether these coded packets alone give some source packet. */
    boolean expose(long[][] rows) {
        reduce(rows);
        return Stream.of(rows)
                .anyMatch(row -> IntStream.range(0, packets)
                                .filter(column -> elementOf(row, column) != 0)
                                .count()
                        == 1);
    }

    /** Gauss and Jordan's elimination, in place. Returns the rank. */
    private int reduce(long[][] rows) {
        long[][] doubled = new long[isBinary ? 1 : Byte.SIZE][rows[0].length];
        int rank = 0;
        for (int column = 0; column < packets && rank < rows.length; column++) {
            int found = rank;
            while (found < rows.length && elementOf(rows[found], column) == 0) {
                found++;
            }
            if (found == rows.length) {
                continue;
            }
            long[] pivot = rows[found];
            rows[found] = rows[rank];
            rows[rank++] = pivot;
            int divisor = elementOf(pivot, column);
            for (int bit = 0; bit < doubled.length; bit++) {
                for (int word = 0; word < pivot.length; word++) {
                    doubled[bit][word] = bit == 0 ? pivot[word] : twice(doubled[bit - 1][word]);
                }
            }
            for (int row = 0; row < rows.length; row++) {
                int excess = elementOf(rows[row], column) ^ (row == rank - 1 ? 1 : 0);
                int factor = isBinary ? excess : FIELD.divide(excess, divisor);
                for (int bit = 0; bit < doubled.length; bit++) {
                    for (int word = 0; word < pivot.length; word++) {
                        rows[row][word] ^= doubled[bit][word] & -(long) (factor >> bit & 1);
                    }
                }
            }
        }
        return rank;
    }

    private static long twice(long elements) {
        return ((elements << 1) & ~LOW_BITS) ^ (((elements >>> 7) & LOW_BITS) * 0x1D);
    }

    /** On the fastest code that needs no tuning, since no matrix comes again. */
    void multiply(long[][] matrix, ByteBuffer in, ByteBuffer out, int size) {
        if (isBinary) {
            xors.clear(packets);
            for (long[] row : matrix) {
                xors.startRow();
                xors.add(0, row[0]);
            }
            xors.apply(in, 0, out, 0, size);
            return;
        }
        int[][] elements = new int[packets][packets];
        for (int row = 0; row < packets; row++) {
            for (int column = 0; column < packets; column++) {
                elements[row][column] = elementOf(matrix[row], column);
            }
        }
        CachedMultiplier.backendOf(Kernel.fastest())
                .multiply(new ByteMatrix(elements))
                .run(in, 0, out, 0, size);
    }
}
