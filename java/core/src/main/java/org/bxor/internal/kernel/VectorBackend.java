package org.bxor.internal.kernel;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.bxor.internal.program.Program;

/** The kernel on the Vector API. Load it only through {@link VectorProbe}: the module may be absent. */
final class VectorBackend implements Backend {
    private static final VectorSpecies<Byte> SPECIES = ByteVector.SPECIES_PREFERRED.length() > JavaTable.LINE
            ? ByteVector.SPECIES_512
            : ByteVector.SPECIES_PREFERRED;
    private static final int WIDTH = SPECIES.length();

    static int bits() {
        return SPECIES.vectorBitSize();
    }

    @Override
    public Routine interpret(Program program) {
        return new JavaTable(program, VectorBackend::runSteps);
    }

    private static void runSteps(int[] words, byte[] work, int length) {
        for (int step = 0; step < words.length; step += 2 + words[step]) {
            int at = 0;
            for (; at + 4 * WIDTH <= length; at += 4 * WIDTH) {
                xorFourVectors(words, step, work, at);
            }
            for (; at < length; at += WIDTH) {
                xorOneVector(words, step, work, at);
            }
        }
    }

    private static void xorFourVectors(int[] words, int step, byte[] work, int at) {
        ByteVector a = ByteVector.zero(SPECIES);
        ByteVector b = a;
        ByteVector c = a;
        ByteVector d = a;
        for (int i = step + 2; i < step + 2 + words[step]; i++) {
            int operand = words[i] + at;
            a = a.lanewise(VectorOperators.XOR, ByteVector.fromArray(SPECIES, work, operand));
            b = b.lanewise(VectorOperators.XOR, ByteVector.fromArray(SPECIES, work, operand + WIDTH));
            c = c.lanewise(VectorOperators.XOR, ByteVector.fromArray(SPECIES, work, operand + 2 * WIDTH));
            d = d.lanewise(VectorOperators.XOR, ByteVector.fromArray(SPECIES, work, operand + 3 * WIDTH));
        }
        int target = words[step + 1] + at;
        a.intoArray(work, target);
        b.intoArray(work, target + WIDTH);
        c.intoArray(work, target + 2 * WIDTH);
        d.intoArray(work, target + 3 * WIDTH);
    }

    private static void xorOneVector(int[] words, int step, byte[] work, int at) {
        ByteVector sum = ByteVector.zero(SPECIES);
        for (int i = step + 2; i < step + 2 + words[step]; i++) {
            sum = sum.lanewise(VectorOperators.XOR, ByteVector.fromArray(SPECIES, work, words[i] + at));
        }
        sum.intoArray(work, words[step + 1] + at);
    }
}
