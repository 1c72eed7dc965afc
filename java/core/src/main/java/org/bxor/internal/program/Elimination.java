package org.bxor.internal.program;

import static org.bxor.internal.math.Integers.ceilDiv;
import static org.bxor.internal.math.Integers.clamp;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.bxor.BitMatrix;
import org.bxor.internal.matrix.SeededRandom;

/**
 * Computes y = A⁻¹x by solving Ay = x, which pays when A is the sparser of the two. Every row operation on A is one
 * XOR of packets. Pivots are chosen by the fill that they cause, with random ties, and the best of some tries is kept.
 */
final class Elimination {
    /** Above this size it wins only where the inverse is much the sparser. */
    private static final int ALWAYS_TRIED = 24;

    private static final int MAX_TRIES = 64;
    private static final int TRIES_TIMES_SIZE_SQUARED = 1 << 16;
    /** Comparing all pairs of rows costs too much while more than this many are left. */
    private static final int MAX_ROWS_TO_THIN = 96;

    private final int size;
    private final Random random;
    private final long[][] rows;
    private final int[] weights;
    private final BitSet[] rowsOfColumn;
    private final int[] rightSides;
    private final BitSet active = new BitSet();
    private final BitSet changed = new BitSet();
    private final ProgramBuilder builder;

    private Elimination(BitMatrix system, Random random) {
        this.random = random;
        size = system.rows();
        rows = new long[size][];
        weights = new int[size];
        rowsOfColumn = new BitSet[size];
        Arrays.setAll(rowsOfColumn, unused -> new BitSet(size));
        rightSides = IntStream.range(0, size).toArray();
        builder = new ProgramBuilder(size);
        for (int row = 0; row < size; row++) {
            rows[row] = Arrays.copyOf(system.row(row).toLongArray(), ceilDiv(size, Long.SIZE));
            weights[row] = system.row(row).cardinality();
            toggleInColumns(rows[row], row);
        }
        active.set(0, size);
        changed.set(0, size);
    }

    static Optional<XorProgram> plan(BitMatrix matrix) {
        int size = matrix.rows();
        return matrix.inverse()
                .filter(system -> size <= ALWAYS_TRIED || 2 * system.ones() < matrix.ones())
                .map(system -> {
                    Random random = SeededRandom.from(0);
                    int tries = clamp(TRIES_TIMES_SIZE_SQUARED / (size * size), 1, MAX_TRIES);
                    XorProgram best = new Elimination(system, random).solve();
                    // A first try that is far behind the plain rows will not catch up.
                    for (int i = 1; i < tries && best.xors() < 3 * matrix.ones() / 2; i++) {
                        XorProgram other = new Elimination(system, random).solve();
                        best = other.xors() < best.xors() ? other : best;
                    }
                    return best;
                });
    }

    private XorProgram solve() {
        int[] pivotRows = new int[size];
        int[] pivotColumns = new int[size];
        for (int step = 0; step < size; step++) {
            if (size - step <= MAX_ROWS_TO_THIN) {
                thin();
            }
            int pivot = choosePivot();
            int row = pivot / size;
            BitSet others = rowsOfColumn[pivot % size];
            pivotRows[step] = row;
            pivotColumns[step] = pivot % size;
            active.clear(row);
            toggleInColumns(rows[row], row);
            while (!others.isEmpty()) {
                addRow(others.nextSetBit(0), row);
            }
        }
        int[] solved = new int[size];
        for (int step = size - 1; step >= 0; step--) {
            int row = pivotRows[step];
            solved[pivotColumns[step]] = rightSides[row];
            solved[pivotColumns[step]] = builder.xor(
                    ProgramBuilder.rename(BitSet.valueOf(rows[row]).stream().toArray(), solved));
        }
        return builder.build(solved);
    }

    /** Over GF(2) similar rows cancel: adding one to another pays whenever it removes two ones or more. */
    private void thin() {
        changed.and(active);
        while (!changed.isEmpty()) {
            int bestGain = 1;
            int target = -1;
            int source = -1;
            for (int a = changed.nextSetBit(0); a >= 0; a = changed.nextSetBit(a + 1)) {
                boolean promising = false;
                for (int b = active.nextSetBit(0); b >= 0; b = active.nextSetBit(b + 1)) {
                    int gain = a == b ? 0 : Math.max(weights[a], weights[b]) - distance(a, b);
                    promising |= gain > 1;
                    if (gain > bestGain) {
                        bestGain = gain;
                        target = weights[a] >= weights[b] ? a : b;
                        source = a + b - target;
                    }
                }
                changed.set(a, promising);
            }
            if (target >= 0) {
                addRow(target, source);
            }
        }
    }

    /** Returns row · size + column, among the emptiest columns and the lightest rows. */
    private int choosePivot() {
        int fewest = size;
        for (BitSet column : rowsOfColumn) {
            fewest = column.isEmpty() ? fewest : Math.min(fewest, column.cardinality());
        }
        int lightest = size;
        for (int row = active.nextSetBit(0); row >= 0; row = active.nextSetBit(row + 1)) {
            lightest = Math.min(lightest, weights[row]);
        }
        int best = -1;
        int bestScore = Integer.MAX_VALUE;
        for (int column = 0; column < size; column++) {
            BitSet holders = rowsOfColumn[column];
            int count = holders.cardinality();
            for (int row = holders.nextSetBit(0); row >= 0; row = holders.nextSetBit(row + 1)) {
                if (count == fewest || weights[row] == lightest) {
                    int score = 4 * fill(row, holders) + random.nextInt(8);
                    if (score < bestScore) {
                        bestScore = score;
                        best = row * size + column;
                    }
                }
            }
        }
        return best;
    }

    /** The XORs that a pivot costs now, plus the ones that it adds to the rows still to be solved. */
    private int fill(int pivot, BitSet holders) {
        int fill = 0;
        for (int row = holders.nextSetBit(0); row >= 0; row = holders.nextSetBit(row + 1)) {
            fill += row == pivot ? 0 : 1 + distance(row, pivot) - weights[row];
        }
        return fill;
    }

    private int distance(int first, int second) {
        int distance = 0;
        for (int w = 0; w < rows[first].length; w++) {
            distance += Long.bitCount(rows[first][w] ^ rows[second][w]);
        }
        return distance;
    }

    private void addRow(int target, int source) {
        weights[target] = distance(target, source);
        for (int w = 0; w < rows[target].length; w++) {
            rows[target][w] ^= rows[source][w];
        }
        toggleInColumns(rows[source], target);
        rightSides[target] = builder.xor(rightSides[target], rightSides[source]);
        changed.set(target);
    }

    private void toggleInColumns(long[] columns, int row) {
        for (int w = 0; w < columns.length; w++) {
            for (long word = columns[w]; word != 0; word &= word - 1) {
                rowsOfColumn[w * Long.SIZE + Long.numberOfTrailingZeros(word)].flip(row);
            }
        }
    }
}
