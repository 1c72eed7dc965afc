package org.bxor.internal.packet;

import java.util.Arrays;

/**
 * The numbers of one sender's messages that need no more packets, as a bounded list of runs. When there are too many
 * runs, the oldest gap closes: messages that far behind count as finished, so that none is ever delivered twice.
 */
final class FinishedNumbers {
    private static final int MAX_RUNS = 4096;

    /** In ascending order, the first number of each run and then the one after its last. */
    private long[] bounds = new long[4];

    private int count;

    long footprint() {
        return 160L + (long) Long.BYTES * bounds.length;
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
            closeGapAt(at - 1);
        } else if (extendsEarlier) {
            bounds[at - 1]++;
        } else if (extendsLater) {
            bounds[at]--;
        } else {
            if (count == bounds.length) {
                bounds = Arrays.copyOf(bounds, Math.min(2 * count, 2 * MAX_RUNS + 2));
            }
            System.arraycopy(bounds, at, bounds, at + 2, count - at);
            bounds[at] = number;
            bounds[at + 1] = number + 1;
            count += 2;
            if (count > 2 * MAX_RUNS) {
                closeGapAt(1);
            }
        }
    }

    private void closeGapAt(int bound) {
        count -= 2;
        System.arraycopy(bounds, bound + 2, bounds, bound, count - bound);
    }
}
