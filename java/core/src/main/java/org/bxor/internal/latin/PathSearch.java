package org.bxor.internal.latin;

import java.util.Random;
import java.util.stream.IntStream;
import org.bxor.BitMatrix;
import org.bxor.internal.matrix.SeededRandom;

/** Looks for a way to deal coded packets to paths so that every source packet needs every path (Theorem 5). */
public final class PathSearch {
    private static final long BUDGET = 50_000_000;

    private final int[][] neededBy;
    private final int[] pathOf;
    private final int[][] meetings;
    private int misses;
    private long work;

    private PathSearch(BitMatrix decoding, int paths) {
        int packets = decoding.columns();
        neededBy = new int[packets][];
        pathOf = new int[packets];
        meetings = new int[packets][paths];
        misses = packets * paths;
        for (int coded = 0; coded < packets; coded++) {
            int column = coded;
            neededBy[coded] = IntStream.range(0, packets)
                    .filter(row -> decoding.get(row, column))
                    .toArray();
            enter(coded, coded * paths / packets);
        }
    }

    /** Returns each coded packet's path in the best deal found. Paths differ in size by one at most. */
    public static int[] deal(BitMatrix decoding, int paths) {
        return new PathSearch(decoding, paths).anneal();
    }

    private int[] anneal() {
        Random random = SeededRandom.from(0);
        int[] best = pathOf.clone();
        int fewestMisses = misses;
        while (fewestMisses > 0 && work < BUDGET) {
            int first = random.nextInt(pathOf.length);
            int second = random.nextInt(pathOf.length);
            int before = misses;
            swap(first, second);
            if (misses < fewestMisses) {
                fewestMisses = misses;
                best = pathOf.clone();
            } else if (misses > before && random.nextInt(1 << Math.min(30, 3 * (misses - before))) != 0) {
                swap(first, second);
            }
        }
        return best;
    }

    private void swap(int first, int second) {
        int firstPath = leave(first);
        int secondPath = first == second ? firstPath : leave(second);
        enter(first, secondPath);
        if (first != second) {
            enter(second, firstPath);
        }
        work += 32L + neededBy[first].length + neededBy[second].length;
    }

    private int leave(int coded) {
        for (int source : neededBy[coded]) {
            if (--meetings[source][pathOf[coded]] == 0) {
                misses++;
            }
        }
        return pathOf[coded];
    }

    private void enter(int coded, int path) {
        pathOf[coded] = path;
        for (int source : neededBy[coded]) {
            if (meetings[source][path]++ == 0) {
                misses--;
            }
        }
    }
}
