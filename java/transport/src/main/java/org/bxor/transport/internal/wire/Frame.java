package org.bxor.transport.internal.wire;

import org.bxor.internal.io.FileNames;

/**
 * What the frames of one generation have in common, on every hop.
 *
 * @param length the bytes of content in the generation
 */
public record Frame(long position, int length, boolean last) {
    public static final Frame FIRST = new Frame(0, FileNames.STORED_BYTES, false);

    private static final int LENGTH_BITS = 21;
    private static final long HAS_COMBINATIONS = 1L << 62;

    /** The value of a signal where frames may be left out or sent again, and so carry their position. */
    public long placedValue(boolean hasCombinations) {
        return value() | position << LENGTH_BITS | (hasCombinations ? HAS_COMBINATIONS : 0);
    }

    public static long positionIn(long placedValue) {
        return (placedValue & (HAS_COMBINATIONS - 1)) >>> LENGTH_BITS;
    }

    public static long valueIn(long placedValue) {
        return placedValue & (Long.MIN_VALUE | ((1 << LENGTH_BITS) - 1));
    }

    public static boolean hasCombinations(long placedValue) {
        return (placedValue & HAS_COMBINATIONS) != 0;
    }

    public long value() {
        return last ? length | Long.MIN_VALUE : length;
    }
}
