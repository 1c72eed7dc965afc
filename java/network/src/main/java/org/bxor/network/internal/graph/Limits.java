package org.bxor.network.internal.graph;

/** The largest input that is accepted. docs/networks.md states these. */
public final class Limits {
    public static final int FILE_BYTES = 16 << 20;
    public static final int PLAN_BYTES = 64 << 20;
    public static final int NODES = 5000;
    public static final int LINKS = 20_000;
    public static final int SINKS = 256;
    public static final int CAPACITY = 1_000_000;
    public static final int RATE = 64;
    public static final int SPARE = 8;
    public static final int PACKETS = 1024;
    public static final int NAME_LENGTH = 1000;
    public static final int NESTING = 64;
    public static final int DRAWN_LINKS = 1000;

    private Limits() {}

    public static void check(long count, int limit, String what) {
        if (count > limit) {
            throw new IllegalArgumentException("there are more than the limit of " + limit + " " + what);
        }
    }
}
