package org.bxor.internal.program;

import java.util.Optional;
import java.util.stream.IntStream;
import org.bxor.BitMatrix;

/** For large dense matrices: inputs go in small groups, and each combination within a group is computed once. */
final class FourRussians {
    private static final int MAX_WIDTH = 8;
    // Rows add up a few groups at a time, so that only those groups' combinations are alive together.
    private static final int GROUPS_AT_ONCE = 3;

    private FourRussians() {}

    static Optional<XorProgram> plan(BitMatrix matrix) {
        int width = 1;
        while (width < MAX_WIDTH && estimate(matrix, width + 1) < estimate(matrix, width)) {
            width++;
        }
        if (estimate(matrix, width) >= matrix.ones()) {
            return Optional.empty();
        }
        ProgramBuilder builder = new ProgramBuilder(matrix.columns());
        int[] sums = new int[matrix.rows()];
        for (int start = 0; start < matrix.columns(); start += width * GROUPS_AT_ONCE) {
            int[][] known = new int[GROUPS_AT_ONCE][1 << width];
            for (int row = 0; row < sums.length; row++) {
                IntStream.Builder operands = IntStream.builder();
                if (start > 0) {
                    operands.add(sums[row]);
                }
                for (int group = 0; group < GROUPS_AT_ONCE; group++) {
                    int first = start + group * width;
                    int pattern = 0;
                    for (int bit = 0; bit < width && first + bit < matrix.columns(); bit++) {
                        pattern |= matrix.get(row, first + bit) ? 1 << bit : 0;
                    }
                    if (pattern != 0) {
                        operands.add(combination(builder, known[group], first, pattern));
                    }
                }
                sums[row] = builder.xor(operands.build().toArray());
            }
        }
        return Optional.of(builder.build(sums));
    }

    private static double estimate(BitMatrix matrix, int width) {
        int patterns = 1 << width;
        return (double) matrix.columns() / width * (patterns - width - 1 + matrix.rows() * (1 - 1.0 / patterns));
    }

    /** Zero in {@code known} means not yet computed: it is an input's number, and never a step's. */
    private static int combination(ProgramBuilder builder, int[] known, int first, int pattern) {
        int lowest = first + Integer.numberOfTrailingZeros(pattern);
        int rest = pattern & (pattern - 1);
        if (rest == 0) {
            return lowest;
        }
        if (known[pattern] == 0) {
            known[pattern] = builder.xor(lowest, combination(builder, known, first, rest));
        }
        return known[pattern];
    }
}
