package org.bxor.network;

/** The largest input that is accepted. docs/networks.md states these. */
final class Limits {
    static final int FILE_BYTES = 16 << 20;
    static final int PLAN_BYTES = 64 << 20;
    static final int NODES = 5000;
    static final int LINKS = 20_000;
    static final int SINKS = 256;
    static final int CAPACITY = 1_000_000;
    static final int RATE = 64;
    static final int NAME_LENGTH = 1000;
    static final int NESTING = 64;
    static final int DRAWN_LINKS = 1000;

    private Limits() {}

    static void check(long count, int limit, String what) {
        if (count > limit) {
            throw new IllegalArgumentException("there are more than the limit of " + limit + " " + what);
        }
    }
}
