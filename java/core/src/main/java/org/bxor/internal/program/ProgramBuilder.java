package org.bxor.internal.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Collects steps, and keeps those that the outputs need. */
final class ProgramBuilder {
    private final int inputs;
    private final List<int[]> steps = new ArrayList<>();

    ProgramBuilder(int inputs) {
        this.inputs = inputs;
    }

    int xor(BitSet operands) {
        int[] values = new int[operands.cardinality()];
        for (int i = 0, value = operands.nextSetBit(0); value >= 0; value = operands.nextSetBit(value + 1)) {
            values[i++] = value;
        }
        return xor(values);
    }

    /** Returns the value that is the XOR of the operands. */
    int xor(int... operands) {
        int[] sorted = operands.clone();
        Arrays.sort(sorted);
        int kept = 0;
        for (int operand : sorted) {
            if (kept > 0 && sorted[kept - 1] == operand) {
                kept--;
            } else {
                sorted[kept++] = operand;
            }
        }
        return kept == 1 ? sorted[0] : addStep(Arrays.copyOf(sorted, kept));
    }

    private int addStep(int... operands) {
        steps.add(operands);
        return inputs + steps.size() - 1;
    }

    XorProgram build(int[] outputs) {
        BitSet needed = new BitSet();
        int[] outputValues = new int[outputs.length];
        for (int i = 0; i < outputs.length; i++) {
            outputValues[i] = outputs[i] < inputs || needed.get(outputs[i]) ? addStep(outputs[i]) : outputs[i];
            needed.set(outputValues[i]);
        }
        for (int value = needed.length() - 1; value >= inputs; value = needed.previousSetBit(value - 1)) {
            for (int operand : steps.get(value - inputs)) {
                needed.set(operand);
            }
        }
        needed.set(0, inputs);
        int[] renamed = new int[inputs + steps.size()];
        List<int[]> kept = new ArrayList<>();
        for (int next = 0, value = 0; value >= 0; value = needed.nextSetBit(value + 1)) {
            renamed[value] = next++;
            if (value >= inputs) {
                kept.add(rename(steps.get(value - inputs), renamed));
            }
        }
        return new XorProgram(inputs, kept.toArray(new int[0][]), rename(outputValues, renamed));
    }

    static int[] rename(int[] values, int[] names) {
        int[] renamed = new int[values.length];
        for (int i = 0; i < values.length; i++) {
            renamed[i] = names[values[i]];
        }
        return renamed;
    }
}
