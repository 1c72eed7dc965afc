package org.bxor.internal.latin;

import java.util.Random;

/**
 * The Jacobson–Matthews walk over Latin squares. A square is a 0/1 cube with a single one on every line; a move
 * changes the eight corners of a box, and may leave one cell at -1 until a later move corrects it.
 */
public final class JacobsonMatthews {
    private final int order;
    private final Random random;
    private final int[][] symbolAt;
    private final int[][] columnOf;
    private final int[][] rowOf;

    private JacobsonMatthews(int order, Random random) {
        this.order = order;
        this.random = random;
        symbolAt = new int[order][order];
        columnOf = new int[order][order];
        rowOf = new int[order][order];
        for (int row = 0; row < order; row++) {
            for (int column = 0; column < order; column++) {
                place(row, column, (row + column) % order);
            }
        }
    }

    public static int[][] draw(int order, Random random) {
        JacobsonMatthews walk = new JacobsonMatthews(order, random);
        // Proper squares are counted, not moves: stopping at the first proper square after a fixed number of
        // moves favours those that improper ones lead to. An excursion takes about `order` moves.
        for (int visit = 0; visit < order * order + 32; visit++) {
            walk.moveToNextProperSquare();
        }
        return walk.symbolAt;
    }

    private void moveToNextProperSquare() {
        int row = random.nextInt(order);
        int column = random.nextInt(order);
        int symbol = random.nextInt(order);
        if (symbolAt[row][column] == symbol) {
            // Resting now and then keeps the walk aperiodic.
            return;
        }
        int farRow = rowOf[column][symbol];
        int farColumn = columnOf[row][symbol];
        int farSymbol = symbolAt[row][column];
        place(row, column, symbol);
        while (true) {
            symbolAt[row][farColumn] = farSymbol;
            symbolAt[farRow][column] = farSymbol;
            columnOf[row][farSymbol] = farColumn;
            columnOf[farRow][symbol] = farColumn;
            rowOf[column][farSymbol] = farRow;
            rowOf[farColumn][symbol] = farRow;
            int heldRow = rowOf[farColumn][farSymbol];
            int heldColumn = columnOf[farRow][farSymbol];
            int heldSymbol = symbolAt[farRow][farColumn];
            if (heldSymbol == farSymbol) {
                symbolAt[farRow][farColumn] = symbol;
                columnOf[farRow][farSymbol] = column;
                rowOf[farColumn][farSymbol] = row;
                return;
            }
            // The far corner is now -1, and each line through it has two ones: one stays, the other moves next.
            int coins = random.nextInt(8);
            int nextRow = (coins & 1) == 0 ? row : heldRow;
            int nextColumn = (coins & 2) == 0 ? column : heldColumn;
            int nextSymbol = (coins & 4) == 0 ? symbol : heldSymbol;
            rowOf[farColumn][farSymbol] = row + heldRow - nextRow;
            columnOf[farRow][farSymbol] = column + heldColumn - nextColumn;
            symbolAt[farRow][farColumn] = symbol + heldSymbol - nextSymbol;
            row = farRow;
            column = farColumn;
            symbol = farSymbol;
            farRow = nextRow;
            farColumn = nextColumn;
            farSymbol = nextSymbol;
        }
    }

    private void place(int row, int column, int symbol) {
        symbolAt[row][column] = symbol;
        columnOf[row][symbol] = column;
        rowOf[column][symbol] = row;
    }
}
