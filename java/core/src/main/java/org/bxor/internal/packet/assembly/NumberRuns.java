package org.bxor.internal.packet.assembly;

import java.util.Arrays;

/**
 * A set of message numbers, as a bounded list of runs. When there are too many runs, the oldest gaps close: the set then holds
 * numbers that were never added.
 */
final class NumberRuns {
    private final int runsKept;

    /** In ascending order, the first number of each run and then the one after its last. */
    private long[] bounds = new long[4];

    private int count;

    NumberRuns(int runsKept) {
        this.runsKept = runsKept;
    }

    long footprint() {
        return 48L + (long) Long.BYTES * bounds.length;
    }

    boolean contains(long number) {
        return boundsUpTo(number) % 2 == 1;
    }

    private int boundsUpTo(long number) {
        if (count > 0 && number >= bounds[count - 2]) {
            return number < bounds[count - 1] ? count - 1 : count;
        }
        int found = Arrays.binarySearch(bounds, 0, count, number);
        return found >= 0 ? found + 1 : -found - 1;
    }

    void add(long number) {
        int at = boundsUpTo(number);
        if (at % 2 == 1) {
            return;
        }
        boolean extendsEarlier = at > 0 && bounds[at - 1] == number;
        boolean extendsLater = at < count && bounds[at] == number + 1;
        if (extendsEarlier && extendsLater) {
            closeGaps(at - 1, 1);
        } else if (extendsEarlier) {
            bounds[at - 1]++;
        } else if (extendsLater) {
            bounds[at]--;
        } else {
            if (count == bounds.length) {
                bounds = Arrays.copyOf(bounds, Math.min(2 * count, mostBounds() + 2));
            }
            System.arraycopy(bounds, at, bounds, at + 2, count - at);
            bounds[at] = number;
            bounds[at + 1] = number + 1;
            count += 2;
            if (count > mostBounds()) {
                closeGaps(1, count / 2 - runsKept);
            }
        }
    }

    /** Some slack, so that the list is not moved for every new gap. */
    private int mostBounds() {
        return 2 * (runsKept + runsKept / 8);
    }

    private void closeGaps(int bound, int gaps) {
        count -= 2 * gaps;
        System.arraycopy(bounds, bound + 2 * gaps, bounds, bound, count - bound);
    }
}
