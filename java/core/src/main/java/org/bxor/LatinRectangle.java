package org.bxor;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import org.bxor.internal.latin.CodeLimits;
import org.bxor.internal.latin.GrowingRectangle;
import org.bxor.internal.latin.JacobsonMatthews;
import org.bxor.internal.latin.RectangleText;
import org.bxor.internal.matrix.SeededRandom;
import org.jspecify.annotations.Nullable;

/**
 * An immutable k×n array in which every row is a permutation of the symbols 0..n-1 and no column repeats a symbol.
 * With k = n it is a Latin square. The same seed gives the same rectangle on every JVM.
 */
public final class LatinRectangle {
    private static final int MAX_SQUARE_ORDER = 256;

    private final int[][] symbols;

    private LatinRectangle(int[][] symbols) {
        this.symbols = symbols;
    }

    /**
     * Makes a rectangle from a copy of the rows, whose symbols count from 0.
     *
     * @throws IllegalArgumentException if they form no Latin rectangle; the message names the place
     */
    public static LatinRectangle of(int[][] rows) {
        int[][] copy = new int[rows.length][];
        Arrays.setAll(copy, row -> rows[row].clone());
        check(copy, 0, row -> "row " + row);
        return new LatinRectangle(copy);
    }

    /**
     * Reads a rectangle from text: a row a line, symbols from 1, separated by spaces, tabs, commas or semicolons.
     * Headings above the first row, empty lines and comments after {@code #} are skipped. The stream stays open.
     *
     * @throws IOException if the text is no Latin rectangle, or over 32 MiB; the message names the line
     */
    public static LatinRectangle read(InputStream input) throws IOException {
        RectangleText text = new RectangleText(input);
        int[][] rows = text.rows();
        try {
            check(rows, 1, row -> "line " + text.lineOf(row));
        } catch (IllegalArgumentException e) {
            throw new IOException(e.getMessage(), e);
        }
        return new LatinRectangle(rows);
    }

    /**
     * Draws a rectangle row by row through matchings, which is fast but not uniform.
     *
     * @throws IllegalArgumentException unless 1 ≤ rows ≤ columns ≤ 1024
     */
    public static LatinRectangle random(int rows, int columns, long seed) {
        CodeLimits.checkPackets(columns);
        checkHeight(rows, columns);
        GrowingRectangle rectangle = new GrowingRectangle(columns, SeededRandom.from(seed));
        rectangle.growTo(rows);
        return new LatinRectangle(rectangle.rows());
    }

    /**
     * Draws a Latin square by about order³ moves of the Jacobson–Matthews walk, which tends to uniform.
     *
     * @throws IllegalArgumentException unless 1 ≤ order ≤ 256
     */
    public static LatinRectangle uniformSquare(int order, long seed) {
        if (order < 1 || order > MAX_SQUARE_ORDER) {
            throw new IllegalArgumentException("a uniform square has order 1 to %d, not %d; draw larger ones row by row"
                    .formatted(MAX_SQUARE_ORDER, order));
        }
        return new LatinRectangle(JacobsonMatthews.draw(order, SeededRandom.from(seed)));
    }

    /** Returns k, the number of rows. */
    public int rows() {
        return symbols.length;
    }

    /** Returns n, the number of columns and of symbols. */
    public int columns() {
        return symbols[0].length;
    }

    /** Returns the symbol in one cell. All three count from 0. */
    public int get(int row, int column) {
        return symbols[row][column];
    }

    /** Returns the rectangle of the first {@code rows} rows. */
    public LatinRectangle upper(int rows) {
        checkHeight(rows, rows());
        return new LatinRectangle(Arrays.copyOf(symbols, rows));
    }

    /** Returns the rectangle of the last {@code rows} rows. */
    public LatinRectangle lower(int rows) {
        checkHeight(rows, rows());
        return new LatinRectangle(Arrays.copyOfRange(symbols, rows() - rows, rows()));
    }

    /** Returns the balanced n×n matrix M, whose row j has ones at the symbols of column j. It may be singular. */
    public BitMatrix incidence() {
        List<BitSet> matrix = new ArrayList<>();
        for (int column = 0; column < columns(); column++) {
            BitSet ones = new BitSet(columns());
            for (int[] row : symbols) {
                ones.set(row[column]);
            }
            matrix.add(ones);
        }
        return BitMatrix.of(columns(), matrix);
    }

    private static void checkHeight(int rows, int most) {
        if (rows < 1 || rows > most) {
            throw new IllegalArgumentException("this rectangle can have 1 to " + most + " rows, not " + rows);
        }
    }

    /** Messages count columns and symbols from {@code first}, as the caller does. */
    private static void check(int[][] rows, int first, IntFunction<String> place) {
        if (rows.length == 0) {
            throw new IllegalArgumentException("the rectangle has no row of symbols");
        }
        int columns = rows[0].length;
        CodeLimits.checkPackets(columns);
        BitSet inColumn = new BitSet();
        for (int row = 0; row < rows.length; row++) {
            if (rows[row].length != columns) {
                throw new IllegalArgumentException("%s has %d symbols, but %s has %d"
                        .formatted(place.apply(row), rows[row].length, place.apply(0), columns));
            }
            BitSet inRow = new BitSet();
            for (int column = 0; column < columns; column++) {
                int symbol = rows[row][column];
                String fault = symbol < 0 || symbol >= columns
                        ? "is outside " + first + ".." + (columns - 1 + first)
                        : inRow.get(symbol)
                                ? "is twice in its row"
                                : inColumn.get(column * columns + symbol) ? "is twice in its column" : null;
                if (fault != null) {
                    throw new IllegalArgumentException("%s, column %d: symbol %d %s"
                            .formatted(place.apply(row), column + first, symbol + first, fault));
                }
                inRow.set(symbol);
                inColumn.set(column * columns + symbol);
            }
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LatinRectangle rectangle && Arrays.deepEquals(symbols, rectangle.symbols);
    }

    @Override
    public int hashCode() {
        return Arrays.deepHashCode(symbols);
    }

    @Override
    public String toString() {
        return Arrays.deepToString(symbols);
    }
}
