package org.bxor.internal.erasure;

import static org.bxor.internal.math.Integers.ceilDiv;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.bxor.Kernel;
import org.bxor.internal.engine.CachedMultiplier;
import org.bxor.internal.kernel.BufferCopies;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.matrix.ByteMatrix;
import org.jspecify.annotations.Nullable;

/** Multiplies the sum of its inputs by one column of a code, and adds that into the parity shards. Thread-safe. */
final class ColumnSum {
    /** A bytewise product spends time on zeros too, so it takes only a few parity shards at once. */
    private static final int BYTEWISE_ROWS = 4;

    private final ParityCode code;

    /** The parity shards that depend on this column. The others are left alone. */
    private final int[] rows;

    private final @Nullable Routine inOnePass;

    /** Otherwise: each gives some new parity shards from the inputs and those shards as they were. */
    private final ShardProduct[] products;

    private final int rowsAtOnce;

    ColumnSum(ParityCode code, int column, int inputs, Kernel kernel) {
        this.code = code;
        rows = IntStream.range(0, code.rows().length)
                .filter(row -> code.element(row, column) != 0)
                .toArray();
        int[][] elements = IntStream.of(rows)
                .mapToObj(row -> new int[] {code.element(row, column)})
                .toArray(int[][]::new);
        inOnePass = rows.length > 0 && code.granularity() == 1
                ? CachedMultiplier.backendOf(kernel).addingInto(new ByteMatrix(elements), inputs)
                : null;
        rowsAtOnce = code.isBytewise() ? BYTEWISE_ROWS : rows.length;
        products = new ShardProduct[inOnePass != null ? 0 : ceilDiv(rows.length, rowsAtOnce)];
        for (int i = 0; i < products.length; i++) {
            int count = Math.min(rowsAtOnce, rows.length - i * rowsAtOnce);
            int[][] withOldParity = new int[count][inputs + count];
            for (int row = 0; row < count; row++) {
                Arrays.fill(withOldParity[row], 0, inputs, elements[i * rowsAtOnce + row][0]);
                withOldParity[row][inputs + row] = 1;
            }
            products[i] = new WholeProduct(code, withOldParity, kernel);
        }
    }

    /** Takes checked buffers: the inputs, and all the parity shards. */
    void addInto(Buffers given) {
        int inputs = given.inputs();
        if (inOnePass != null && inputs + rows.length == given.count()) {
            inOnePass.run(given);
            return;
        }
        try (Buffers piece = Buffers.borrow()) {
            if (inOnePass != null) {
                piece.setSeparate(inputs, rows.length, 0);
                piece.setLength(given.length());
                select(piece, piece.count(), given, 0, 0);
                inOnePass.run(piece);
                return;
            }
            // Made now, since running out of memory midway would leave the parity half changed.
            piece.scratch().stage();
            piece.scratch().tiles(4 * BYTEWISE_ROWS);
            for (int i = 0; i < products.length; i++) {
                addThroughScratch(products[i], given, i * rowsAtOnce, piece);
            }
        }
    }

    /** Sets so many buffers of a piece: to the inputs, and then to the parity shards of some rows. */
    private void select(Buffers piece, int count, Buffers given, int firstRow, long start) {
        int inputs = given.inputs();
        for (int i = 0; i < count; i++) {
            piece.set(i, given, i < inputs ? i : inputs + rows[firstRow + i - inputs], start);
        }
    }

    private void addThroughScratch(ShardProduct product, Buffers given, int firstRow, Buffers piece) {
        int count = Math.min(rowsAtOnce, rows.length - firstRow);
        for (long start = 0; start < given.length(); start += piece.length()) {
            ScratchPieces.prepare(piece, given.inputs() + count, count, given, start, code);
            select(piece, piece.inputs(), given, firstRow, start);
            product.apply(piece);
            for (int i = 0; i < count; i++) {
                int at = (int) piece.offset(piece.inputs() + i);
                BufferCopies.write(
                        given,
                        given.inputs() + rows[firstRow + i],
                        start,
                        given.scratch().stage(),
                        at,
                        (int) piece.length());
            }
        }
    }

    void warmUp() {
        for (ShardProduct product : products) {
            product.warmUp();
        }
    }
}
