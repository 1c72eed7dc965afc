package org.bxor.internal.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.bxor.BitMatrix;

/**
 * The rows of a matrix that is used once, as steps like those of a {@link StepTable}. It is written again for each such
 * matrix, so that none costs an allocation. Not thread-safe.
 */
public final class ReusableStepTable {
    /** The words before the steps, where a kernel may describe them to native code. */
    public static final int FIRST = 13;

    private int[] words = new int[FIRST];
    private int inputs;
    private int outputs;
    private int step;
    private int end = FIRST;

    public void clear(int inputs) {
        this.inputs = inputs;
        outputs = 0;
        end = FIRST;
    }

    /** Starts the next output, as the sum of nothing. */
    public void startRow() {
        if (words.length < end + inputs + 2) {
            words = Arrays.copyOf(words, 2 * (end + inputs + 2));
        }
        step = end;
        words[end++] = 0;
        words[end++] = inputs + outputs++;
    }

    /** Adds input {@code first + i} to the row for each bit i of the mask. */
    public void add(int first, long mask) {
        int at = end;
        for (long rest = mask; rest != 0; rest &= rest - 1) {
            words[at++] = first + Long.numberOfTrailingZeros(rest);
        }
        end = at;
        words[step] = at - step - 2;
    }

    public int inputs() {
        return inputs;
    }

    public int outputs() {
        return outputs;
    }

    /** The steps lie from {@link #FIRST} to {@link #end}. It is not a copy. */
    public int[] words() {
        return words;
    }

    public int end() {
        return end;
    }

    public BitMatrix matrix() {
        List<BitSet> rows = new ArrayList<>();
        for (int at = FIRST; at < end; at += 2 + words[at]) {
            BitSet row = new BitSet(inputs);
            for (int i = 0; i < words[at]; i++) {
                row.set(words[at + 2 + i]);
            }
            rows.add(row);
        }
        return BitMatrix.of(inputs, rows);
    }
}
