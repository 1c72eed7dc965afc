package org.bxor.internal.share.recovery;

import java.util.Arrays;
import org.bxor.internal.matrix.SeededRandom;

/**
 * The subsets of one size, in the order most likely to leave out a few bad members soon. Colexicographic order takes every
 * subset of the first k before any that uses the next, which is quickest for one or two bad members. For more, chance is
 * quicker; so where there are too many subsets to try them all, every second one is drawn at random.
 */
final class Subsets {
    private final int members;
    private final int[] ordered;
    private final double count;
    private final int budget;
    private int given;
    private int givenInOrder;

    Subsets(int members, int size, int budget) {
        this.members = members;
        this.budget = budget;
        ordered = new int[size];
        Arrays.setAll(ordered, i -> i);
        double subsets = members < size ? 0 : 1;
        for (int i = 0; i < size && subsets > 0; i++) {
            subsets = subsets * (members - i) / (i + 1);
        }
        count = Math.rint(subsets);
    }

    boolean hasNext() {
        return given < budget && !isExhausted();
    }

    boolean isExhausted() {
        return givenInOrder >= count;
    }

    int[] next() {
        if (given++ > ordered.length && count > budget && given % 2 == 0) {
            return Arrays.copyOf(SeededRandom.permutation(members, SeededRandom.from(given)), ordered.length);
        }
        if (givenInOrder++ > 0) {
            int i = 0;
            for (; i < ordered.length - 1 && ordered[i] + 1 == ordered[i + 1]; i++) {
                ordered[i] = i;
            }
            ordered[i]++;
        }
        return ordered;
    }
}
