package org.bxor.internal.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.bxor.BitMatrix;

/**
 * An immutable straight list of steps {@code t = a ^ b ^ ...}. Values are numbered: first the inputs, then one for
 * each step. Every output is a step of its own, and every step is used.
 */
public final class XorProgram {
    /** What a walked step costs beside its operands, in loads: its store, and getting into its loop. */
    static final int WALKED_STEP_COST = 3;

    /** Longer steps would keep too many values alive at once. */
    private static final int MAX_MERGED_OPERANDS = 12;

    private final int inputs;
    private final int[][] steps;
    private final int[] outputValues;
    private final int[] outputOfValue;
    private final BitSet doubling;

    XorProgram(int inputs, int[][] steps, int[] outputValues) {
        this(inputs, steps, outputValues, new BitSet());
    }

    XorProgram(int inputs, int[][] steps, int[] outputValues, BitSet doubling) {
        this.doubling = doubling;
        this.inputs = inputs;
        this.steps = steps;
        this.outputValues = outputValues;
        outputOfValue = new int[inputs + steps.length];
        Arrays.fill(outputOfValue, -1);
        for (int output = 0; output < outputValues.length; output++) {
            outputOfValue[outputValues[output]] = output;
        }
    }

    /** The plain program: each output is the XOR of the inputs that its row names. */
    public static XorProgram rowByRow(BitMatrix matrix) {
        ProgramBuilder builder = new ProgramBuilder(matrix.columns());
        int[] outputs = new int[matrix.rows()];
        for (int row = 0; row < outputs.length; row++) {
            outputs[row] = builder.xor(matrix.row(row));
        }
        return builder.build(outputs);
    }

    public int inputs() {
        return inputs;
    }

    public int outputs() {
        return outputValues.length;
    }

    /** The number of values, inputs included. */
    public int values() {
        return outputOfValue.length;
    }

    /** The distinct earlier values that a step XORs. None give zeros. */
    public int[] operands(int value) {
        return steps[value - inputs].clone();
    }

    /** Whether a step doubles each byte of its first operand in GF(256) before the XOR. Only {@link Horner} makes those. */
    public boolean doubles(int value) {
        return doubling.get(value);
    }

    public int doublings() {
        return doubling.cardinality();
    }

    /** The output that a value is, or -1. */
    public int outputOf(int value) {
        return outputOfValue[value];
    }

    int[] outputValues() {
        return outputValues.clone();
    }

    /** The program that feeds this one's outputs to the next. */
    XorProgram then(XorProgram next) {
        ProgramBuilder builder = new ProgramBuilder(inputs);
        return builder.build(
                next.replay(builder, replay(builder, IntStream.range(0, inputs).toArray())));
    }

    private int[] replay(ProgramBuilder builder, int[] inputValues) {
        int[] names = Arrays.copyOf(inputValues, values());
        for (int value = inputs; value < values(); value++) {
            names[value] = builder.xor(ProgramBuilder.rename(steps[value - inputs], names));
        }
        return ProgramBuilder.rename(outputValues, names);
    }

    /** Merges each value that is read once into the step that reads it, which saves a store and a load. */
    XorProgram flattened() {
        return flattened(MAX_MERGED_OPERANDS);
    }

    /** As above, and cuts any step with more operands than given into a chain. */
    XorProgram flattened(int maxOperands) {
        return inlined(maxOperands, (operands, readers) -> readers == 1 && 2L * operands <= maxOperands);
    }

    /** For kernels that walk steps: computes a value again at each use, where that takes fewer loads than keeping it. */
    XorProgram withCheapValuesInlined() {
        return inlined(
                Integer.MAX_VALUE,
                (operands, readers) -> (long) operands * readers <= (long) operands + readers + WALKED_STEP_COST);
    }

    private XorProgram inlined(int maxOperands, BiPredicate<Integer, Integer> isWorthInlining) {
        int[] readers = readers();
        ProgramBuilder builder = new ProgramBuilder(inputs);
        int[][] terms = new int[values()][];
        for (int value = 0; value < values(); value++) {
            int[] all = termsOf(value, terms);
            while (all.length > maxOperands) {
                all[maxOperands - 1] = builder.xor(Arrays.copyOf(all, maxOperands));
                all = Arrays.copyOfRange(all, maxOperands - 1, all.length);
            }
            boolean inlines = outputOfValue[value] < 0 && isWorthInlining.test(all.length, readers[value]);
            terms[value] = inlines ? all : new int[] {builder.xor(all)};
        }
        return builder.build(
                Arrays.stream(outputValues).map(value -> terms[value][0]).toArray());
    }

    int[] readers() {
        int[] readers = new int[values()];
        Arrays.stream(steps).flatMapToInt(Arrays::stream).forEach(operand -> readers[operand]++);
        return readers;
    }

    /** A value's operands, each replaced by its own terms. */
    private int[] termsOf(int value, int[][] terms) {
        return value < inputs
                ? new int[] {value}
                : Arrays.stream(steps[value - inputs])
                        .flatMap(operand -> Arrays.stream(terms[operand]))
                        .toArray();
    }

    public int xors() {
        int xors = 0;
        for (int[] step : steps) {
            xors += Math.max(0, step.length - 1);
        }
        return xors;
    }

    /** For each value, the last step that reads it, or -1. */
    public int[] lastUses() {
        int[] lastUse = new int[values()];
        Arrays.fill(lastUse, -1);
        for (int step = 0; step < steps.length; step++) {
            for (int operand : steps[step]) {
                lastUse[operand] = inputs + step;
            }
        }
        return lastUse;
    }

    /** Runs the program on symbols instead of bytes, which gives the matrix that it really computes. */
    public BitMatrix matrix() {
        BitSet[] combinations = new BitSet[values()];
        int[] lastUse = lastUses();
        BitSet dropped = new BitSet();
        for (int value = 0; value < values(); value++) {
            combinations[value] = new BitSet(inputs);
            if (value < inputs) {
                combinations[value].set(value);
                continue;
            }
            for (int operand : steps[value - inputs]) {
                combinations[value].xor(combinations[operand]);
                if (lastUse[operand] == value && outputOfValue[operand] < 0) {
                    combinations[operand] = dropped;
                }
            }
        }
        List<BitSet> rows = new ArrayList<>();
        for (int value : outputValues) {
            rows.add(combinations[value]);
        }
        return BitMatrix.of(inputs, rows);
    }

    /** Returns this program once it is proven to compute the matrix. */
    public XorProgram checkedAgainst(BitMatrix expected) {
        if (!matrix().equals(expected)) {
            throw new IllegalStateException("a planned XOR program does not compute its matrix; please report this");
        }
        return this;
    }
}
