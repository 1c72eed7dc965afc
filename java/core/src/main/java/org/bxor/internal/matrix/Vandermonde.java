package org.bxor.internal.matrix;

/** The parity of Backblaze's library. Parity is stored in it, so it never changes. */
public final class Vandermonde {
    private Vandermonde() {}

    /**
     * The rows of V·T⁻¹ below the identity, where V(r, c) = rᶜ and T is the top of V. Row r evaluates at r the polynomial
     * that takes the data's values at 0, 1, 2 and so on, so Lagrange's formula gives it with no inversion. That is a scaled
     * Cauchy matrix, of which every square part is invertible.
     */
    public static int[][] elements(FieldTables field, int rows, int columns) {
        int[] products = new int[columns + rows];
        for (int point = 0; point < products.length; point++) {
            products[point] = 1;
            for (int other = 0; other < columns; other++) {
                products[point] = field.multiply(products[point], other == point ? 1 : point ^ other);
            }
        }
        int[][] elements = new int[rows][columns];
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < columns; column++) {
                elements[row][column] = field.divide(
                        products[columns + row], field.multiply(products[column], (columns + row) ^ column));
            }
        }
        return elements;
    }
}
