package org.bxor.internal.program;

/** Where a value lies in memory, as one int: the area in the top two bits and the index below. See bxor.h. */
public final class Place {
    public static final int INPUT = 0;
    public static final int OUTPUT = 1;
    public static final int SCRATCH = 2;
    public static final int REGISTER = 3;

    private Place() {}

    public static int of(int area, int index) {
        return area << 30 | index;
    }

    public static int area(int place) {
        return place >>> 30;
    }

    public static int index(int place) {
        return place & 0x3FFF_FFFF;
    }
}
