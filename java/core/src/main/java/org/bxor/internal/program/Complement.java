package org.bxor.internal.program;

import java.util.BitSet;
import java.util.Optional;
import java.util.stream.IntStream;
import org.bxor.BitMatrix;

/** For heavy rows: the XOR of all inputs, once, followed by the few inputs that each row leaves out. */
final class Complement {
    private Complement() {}

    static Optional<XorProgram> plan(BitMatrix matrix) {
        int inputs = matrix.columns();
        ProgramBuilder builder = new ProgramBuilder(inputs);
        int all = builder.xor(IntStream.range(0, inputs).toArray());
        int[] outputs = new int[matrix.rows()];
        long saved = 1L - inputs;
        for (int row = 0; row < outputs.length; row++) {
            BitSet operands = matrix.row(row);
            int gain = 2 * operands.cardinality() - inputs - 1;
            if (gain > 0) {
                saved += gain;
                operands.flip(0, inputs);
                operands.set(all);
            }
            outputs[row] = builder.xor(operands);
        }
        return saved > 0 ? Optional.of(builder.build(outputs)) : Optional.empty();
    }
}
