package org.bxor.internal.program;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bxor.BitMatrix;

/**
 * A program with every value given a place, for kernels that walk it step by step. Places are numbered: the inputs,
 * the outputs, and then scratch slots. A step's target is never one of its operands.
 */
public final class StepTable {
    /** Inputs, outputs and scratch slots together. Kernels size their scratch memory by it. */
    public static final int MAX_PLACES = 4096;

    private final int inputs;
    private final int outputs;
    private final int slots;
    private final int[] words;

    private StepTable(int inputs, int outputs, int slots, int[] words) {
        this.inputs = inputs;
        this.outputs = outputs;
        this.slots = slots;
        this.words = words;
    }

    /** One step for each row, which takes no planning. */
    public static StepTable ofRows(BitMatrix matrix) {
        int[] words = new int[Math.toIntExact(matrix.ones() + 2L * matrix.rows())];
        int end = 0;
        for (int output = 0; output < matrix.rows(); output++) {
            BitSet row = matrix.row(output);
            words[end++] = row.cardinality();
            words[end++] = matrix.columns() + output;
            long[] bits = row.toLongArray();
            for (int word = 0; word < bits.length; word++) {
                for (long rest = bits[word]; rest != 0; rest &= rest - 1) {
                    words[end++] = word * Long.SIZE + Long.numberOfTrailingZeros(rest);
                }
            }
        }
        return new StepTable(matrix.columns(), matrix.rows(), 0, words);
    }

    public static StepTable of(XorProgram program) {
        int firstSlot = program.inputs() + program.outputs();
        int[] lastUse = program.lastUses();
        int[] places = new int[program.values()];
        Arrays.setAll(places, value -> value);
        IntStream.Builder words = IntStream.builder();
        BitSet busy = new BitSet();
        int slots = 0;
        for (int value = program.inputs(); value < program.values(); value++) {
            if (program.outputOf(value) >= 0) {
                places[value] = program.inputs() + program.outputOf(value);
            } else {
                // Taken before the operands' slots are freed: kernels may write part of a target twice.
                places[value] = firstSlot + busy.nextClearBit(0);
                busy.set(places[value] - firstSlot);
                slots = Math.max(slots, busy.length());
            }
            int[] operands = program.operands(value);
            words.add(operands.length).add(places[value]);
            for (int operand : operands) {
                words.add(places[operand]);
                if (lastUse[operand] == value && places[operand] >= firstSlot) {
                    busy.clear(places[operand] - firstSlot);
                }
            }
        }
        return new StepTable(
                program.inputs(), program.outputs(), slots, words.build().toArray());
    }

    /** The quickest of the ways to walk what a planned program computes. It is seldom the one with the fewest XORs. */
    public static StepTable quickest(XorProgram planned) {
        BitMatrix matrix = planned.matrix();
        return Stream.of(ofRows(matrix), of(planned.withCheapValuesInlined().checkedAgainst(matrix)), of(planned))
                .filter(StepTable::fits)
                .min(Comparator.comparingInt(StepTable::cost))
                .orElseThrow();
    }

    /** What walking the steps takes, in loads. */
    public int cost() {
        int cost = 0;
        for (int step = 0; step < words.length; step += 2 + words[step]) {
            cost += words[step] + XorProgram.WALKED_STEP_COST;
        }
        return cost;
    }

    /** For each step: the operand count, the target's place, and the operands' places. */
    public int[] words() {
        return words.clone();
    }

    public int inputs() {
        return inputs;
    }

    public int outputs() {
        return outputs;
    }

    public int slots() {
        return slots;
    }

    public int places() {
        return inputs + outputs + slots;
    }

    /** Whether the kernels have room for all that the program keeps alive at once. */
    boolean fits() {
        return places() <= MAX_PLACES;
    }
}
