package org.bxor.internal.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.bxor.internal.matrix.ByteMatrix;
import org.bxor.internal.matrix.FieldTables;

/**
 * Turns a matrix over GF(256) into XORs and doublings. Splitting each element into its bits makes an output
 * Σ 2ᵇ·S(b), where each S is a plain XOR of inputs. The planner shortens those, and Horner's rule joins them.
 */
public final class Horner {
    private final XorProgram planes;
    private final int[] readers;
    private final int[] names;
    private final List<int[]> steps = new ArrayList<>();
    private final BitSet doubling = new BitSet();

    private Horner(XorProgram planes) {
        this.planes = planes;
        readers = planes.readers();
        names = new int[planes.values()];
        Arrays.setAll(names, value -> value < planes.inputs() ? value : -1);
    }

    /** With no planning. */
    public static XorProgram rowByRow(ByteMatrix matrix) {
        return new Horner(XorProgram.rowByRow(matrix.bitPlanes())).join();
    }

    /** With the fewest XORs, for generated code. */
    public static XorProgram planned(ByteMatrix matrix) {
        return checked(new Horner(ProgramPlanner.plan(matrix.bitPlanes())).join(), matrix);
    }

    /** With the fewest loads, for a kernel that walks the steps. */
    public static XorProgram plannedForWalking(ByteMatrix matrix) {
        return checked(new Horner(ProgramPlanner.plan(matrix.bitPlanes()).withCheapValuesInlined()).join(), matrix);
    }

    private XorProgram join() {
        int[] sums = planes.outputValues();
        int[] outputs = new int[sums.length / Byte.SIZE];
        for (int output = 0; output < outputs.length; output++) {
            int first = output * Byte.SIZE;
            int bit = Byte.SIZE - 1;
            while (bit > 0 && planes.operands(sums[first + bit]).length == 0) {
                bit--;
            }
            int value = add(termsOf(sums[first + bit]));
            while (--bit >= 0) {
                int[] terms = termsOf(sums[first + bit]);
                int[] operands = new int[1 + terms.length];
                operands[0] = value;
                System.arraycopy(terms, 0, operands, 1, terms.length);
                value = add(operands);
                doubling.set(value);
            }
            outputs[output] = value;
        }
        return new XorProgram(planes.inputs(), steps.toArray(new int[0][]), outputs, doubling);
    }

    /** A sum that nothing else reads needs no step of its own. */
    private int[] termsOf(int sum) {
        return readers[sum] > 0 ? new int[] {nameOf(sum)} : operandsOf(sum);
    }

    private int[] operandsOf(int value) {
        int[] operands = planes.operands(value);
        for (int i = 0; i < operands.length; i++) {
            operands[i] = nameOf(operands[i]);
        }
        return operands;
    }

    /** A value is computed when it is first needed, so that few are alive at once. */
    private int nameOf(int value) {
        if (names[value] < 0) {
            names[value] = add(operandsOf(value));
        }
        return names[value];
    }

    private int add(int[] operands) {
        steps.add(operands);
        return planes.inputs() + steps.size() - 1;
    }

    /** Runs the program on symbols instead of bytes. */
    private static XorProgram checked(XorProgram program, ByteMatrix expected) {
        FieldTables field = FieldTables.of(Byte.SIZE);
        int[][] computed = new int[program.outputs()][program.inputs()];
        int[] values = new int[program.values()];
        for (int column = 0; column < program.inputs(); column++) {
            Arrays.fill(values, 0);
            values[column] = 1;
            for (int value = program.inputs(); value < values.length; value++) {
                int[] operands = program.operands(value);
                for (int i = 0; i < operands.length; i++) {
                    values[value] ^= field.multiply(values[operands[i]], i == 0 && program.doubles(value) ? 2 : 1);
                }
                if (program.outputOf(value) >= 0) {
                    computed[program.outputOf(value)][column] = values[value];
                }
            }
        }
        if (!new ByteMatrix(computed).equals(expected)) {
            throw new IllegalStateException("a planned program does not compute its matrix; please report this");
        }
        return program;
    }
}
