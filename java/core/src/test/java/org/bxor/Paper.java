package org.bxor;

import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;

/** The paper's worked examples, recomputed. They count from 1. */
public final class Paper {
    public static final String SQUARE = "2 4 1 3; 1 3 2 4; 3 2 4 1; 4 1 3 2";
    public static final String SQUARE_M = "1 2 3; 2 3 4; 1 2 4; 1 3 4";
    public static final String SQUARE_INVERSE = "1 3 4; 1 2 3; 1 2 4; 2 3 4";
    public static final String RECTANGLE = """
            4 2 11 8 12 1 9 5 10 7 6 3; 2 8 12 3 6 10 4 11 5 1 9 7; 3 4 2 9 11 12 5 6 7 8 10 1;
            9 10 1 6 3 7 2 8 4 11 12 5; 6 5 7 10 1 11 8 3 12 4 2 9""";
    public static final String RECTANGLE_M = """
            2 3 4 6 9; 2 4 5 8 10; 1 2 7 11 12; 3 6 8 9 10; 1 3 6 11 12; 1 7 10 11 12;
            2 4 5 8 9; 3 5 6 8 11; 4 5 7 10 12; 1 4 7 8 11; 2 6 9 10 12; 1 3 5 7 9""";
    public static final String RECTANGLE_INVERSE = """
            2 5 10 11 12; 1 3 5 6 7 9 10; 3 5 6 7 8 9 12; 4 5 6 7 8 9 10 11 12; 1 2 4; 1 2 4 6 7 10 11;
            2 3 4 5 6 7 8 11 12; 1 3 5 7 8 9 10 11 12; 1 2 5 9 10; 1 5 7 9 10; 1 7 8; 3 4 5 7 9""";
    public static final String PATHS = "3 10 7 2; 8 4 11 9; 1 6 5 12";

    private Paper() {}

    /** The numbers of each row, lowered to count from 0. */
    public static List<List<Integer>> lists(String rows) {
        return Pattern.compile(";")
                .splitAsStream(rows)
                .map(row -> Pattern.compile("\\s+")
                        .splitAsStream(row.strip())
                        .map(number -> Integer.parseInt(number) - 1)
                        .toList())
                .toList();
    }

    public static LatinRectangle rectangle(String rows) {
        return LatinRectangle.of(lists(rows).stream()
                .map(row -> row.stream().mapToInt(i -> i).toArray())
                .toArray(int[][]::new));
    }

    public static BitMatrix matrix(int columns, String rows) {
        return BitMatrix.of(
                columns,
                lists(rows).stream()
                        .map(row -> row.stream().collect(BitSet::new, BitSet::set, BitSet::or))
                        .map(BitSet.class::cast)
                        .toList());
    }

    public static BalancedCode example3() {
        return BalancedCode.of(rectangle(RECTANGLE), Balanced.DECODING).withPaths(lists(PATHS));
    }
}
