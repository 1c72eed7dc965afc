package org.bxor.internal.kernel.natives;

import static org.bxor.internal.math.Integers.ceilDiv;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.machine.InstructionSet;
import org.bxor.internal.matrix.ByteMatrix;
import org.bxor.internal.matrix.FieldTables;
import org.bxor.internal.program.Horner;
import org.bxor.internal.program.XorProgram;
import org.jspecify.annotations.Nullable;

/** Chooses how native code multiplies by a matrix over GF(256). */
final class NativeProducts {
    /** The most rows that any loop does at once. */
    private static final int MOST_ROWS = 8;

    /** Planning more elements than this takes long, and gives more code than the instruction caches hold. */
    private static final int MOST_PLANNED = 1024;

    private final NativeCompiler compiler;

    /** The fastest that has passed its check, if any has. */
    private final @Nullable FieldLoop loop;

    NativeProducts(NativeCompiler compiler) {
        this.compiler = compiler;
        List<FieldLoop> fastestFirst = FieldLoop.supported(compiler.set());
        Collections.reverse(fastestFirst);
        FieldLoop chosen = null;
        for (FieldLoop candidate : fastestFirst) {
            if (isRight(candidate)) {
                chosen = candidate;
                break;
            }
            System.getLogger("org.bxor")
                    .log(
                            System.Logger.Level.WARNING,
                            "the native loop " + candidate
                                    + " failed its self-test, and is not used; please report this");
        }
        loop = chosen;
    }

    /** Every count of rows is a loop of its own. Three columns and five lines reach each of its branches. */
    private boolean isRight(FieldLoop candidate) {
        int length = 5 * Routine.LINE;
        byte[] in = new byte[3 * length];
        Random random = new Random(1);
        random.nextBytes(in);
        FieldTables field = FieldTables.of(Byte.SIZE);
        int[][] elements = new int[MOST_ROWS][3];
        byte[] expected = new byte[MOST_ROWS * length];
        for (int rows = 1; rows <= MOST_ROWS; rows++) {
            for (int column = 0; column < 3; column++) {
                int element = random.nextInt(256);
                elements[rows - 1][column] = element;
                for (int i = 0; i < length; i++) {
                    expected[(rows - 1) * length + i] ^= (byte) field.multiply(element, in[column * length + i] & 0xFF);
                }
            }
            byte[] out = new byte[rows * length];
            compiler.multiplying(new ByteMatrix(Arrays.copyOf(elements, rows)), candidate)
                    .run(in, 0, out, 0, length);
            if (!Arrays.equals(out, 0, out.length, expected, 0, out.length)
                    || !addsAndCompares(candidate, Arrays.copyOf(elements, rows), in, out)) {
                return false;
            }
        }
        return true;
    }

    /** Adding the product of each input to the right outputs leaves zeros, which a comparison then refuses. */
    private boolean addsAndCompares(FieldLoop candidate, int[][] elements, byte[] in, byte[] out) {
        int length = out.length / elements.length;
        NativeRoutine comparison = compiler.multiplying(new ByteMatrix(elements), 3, candidate, FieldUse.COMPARE);
        boolean agreed = !differs(comparison, in, 0, 3, out, length);
        for (int input = 0; input < 3; input++) {
            int[][] column = new int[elements.length][];
            for (int row = 0; row < column.length; row++) {
                column[row] = new int[] {elements[row][input]};
            }
            agreed &= !differs(
                    compiler.multiplying(new ByteMatrix(column), 1, candidate, FieldUse.ADD_INTO),
                    in,
                    input,
                    1,
                    out,
                    length);
        }
        return agreed && Arrays.equals(out, new byte[out.length]) && differs(comparison, in, 0, 3, out, length);
    }

    private static boolean differs(NativeRoutine routine, byte[] in, int first, int inputs, byte[] out, int length) {
        try (Buffers buffers = Buffers.borrow()) {
            buffers.setEndToEnd(in, (long) first * length, inputs, out, 0, out.length / length, length);
            buffers.listedOwners();
            routine.run(buffers);
            return buffers.hasDifference();
        }
    }

    Optional<FieldLoop> loop() {
        return Optional.ofNullable(loop);
    }

    /** Returns null if no loop works. */
    @Nullable
    Routine fromTables(ByteMatrix matrix) {
        return loop == null ? null : compiler.multiplying(matrix, loop);
    }

    /** Generated XORs and doublings, where they take clearly fewer instructions than the tables. That is so on plain AVX2 alone. */
    Optional<Routine> generated(ByteMatrix matrix) {
        if (loop != FieldLoop.NIBBLES_AVX2
                || compiler.set() != InstructionSet.AVX2
                || matrix.rows() * matrix.columns() > MOST_PLANNED) {
            return Optional.empty();
        }
        XorProgram program = Horner.planned(matrix);
        int byDoubling = program.xors() + 3 * program.doublings();
        int byTables = matrix.columns() * (4 * matrix.rows() + 3 * ceilDiv(matrix.rows(), 4));
        if (byDoubling >= 0.9 * byTables) {
            return Optional.empty();
        }
        return compiler.generated(program, 1).map(code -> {
            NativeRoutine tables = compiler.multiplying(matrix, FieldLoop.NIBBLES_AVX2);
            CodeCheck.compare(code, tables, program, 1);
            return byDoubling < 0.65 * byTables ? code : new ByLength(matrix, code, tables);
        });
    }

    /**
     * The system maps long buffers at one offset within their pages, where they compete for cache sets. Doubling must then go
     * through scratch memory, which costs it a small lead.
     */
    private static final class ByLength extends Routine {
        private static final int LONG_BYTES = 256 << 10;

        private final Routine forShort;
        private final Routine forLong;

        ByLength(ByteMatrix matrix, Routine forShort, Routine forLong) {
            super(matrix.columns(), matrix.rows(), 1);
            this.forShort = forShort;
            this.forLong = forLong;
        }

        @Override
        public void run(Buffers buffers) {
            (buffers.length() < LONG_BYTES ? forShort : forLong).run(buffers);
        }
    }
}
