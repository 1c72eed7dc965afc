package org.bxor.internal.kernel.vector;

/**
 * Knows which packet sizes defeat the first-level cache. Addresses 4096 bytes apart share a set of eight to twelve
 * lines, so at a power-of-two size the same column of every packet competes for a few sets.
 */
final class CacheSets {
    private static final int PERIOD = 4096;
    private static final int WAYS = 8;

    private CacheSets() {}

    /** Whether a loop that touches this many packets in each turn would lose their lines before it is done with them. */
    static boolean overflow(int packets, long stride) {
        // A few bytes off a power of two is no better than the power itself.
        return packets > WAYS * (PERIOD >> Long.numberOfTrailingZeros(((stride + 16) & -32) | PERIOD));
    }
}
