package org.bxor.internal.matrix;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.bxor.BitMatrix;
import org.jspecify.annotations.Nullable;

/** A matrix over GF(256), which multiplies buffers byte by byte. Immutable. */
public final class ByteMatrix {
    private final int rows;
    private final int columns;
    private final byte[] elements;

    public ByteMatrix(int[][] byRow) {
        rows = byRow.length;
        columns = byRow[0].length;
        elements = new byte[rows * columns];
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                elements[row * columns + column] = (byte) byRow[row][column];
            }
        }
    }

    public int rows() {
        return rows;
    }

    public int columns() {
        return columns;
    }

    public int get(int row, int column) {
        return Byte.toUnsignedInt(elements[row * columns + column]);
    }

    /** The {@linkplain FieldTables#copyNibbleTable nibble table} of each element, column by column. */
    public byte[] nibbleTables() {
        byte[] tables = new byte[elements.length * FieldTables.NIBBLE_TABLE_BYTES];
        for (int column = 0, at = 0; column < columns; column++) {
            for (int row = 0; row < rows; row++, at += FieldTables.NIBBLE_TABLE_BYTES) {
                FieldTables.copyNibbleTable(get(row, column), tables, at);
            }
        }
        return tables;
    }

    /** Row {@code 8 * r + b} of the result holds bit b of each element of row r. */
    public BitMatrix bitPlanes() {
        List<BitSet> planes = new ArrayList<>();
        for (int plane = 0; plane < rows * Byte.SIZE; plane++) {
            BitSet ones = new BitSet(columns);
            for (int column = 0; column < columns; column++) {
                ones.set(column, (get(plane / Byte.SIZE, column) >> (plane % Byte.SIZE) & 1) != 0);
            }
            planes.add(ones);
        }
        return BitMatrix.of(columns, planes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ByteMatrix that && rows == that.rows && Arrays.equals(elements, that.elements);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(elements);
    }
}
