package org.bxor.packet;

/** How many packets have had each receipt. */
@SuppressWarnings("EnumOrdinal") // The ordinals never leave this array.
final class ReceiptCounts {
    private final long[] counts = new long[Receipt.values().length];

    Receipt add(Receipt receipt) {
        counts[receipt.ordinal()]++;
        return receipt;
    }

    long of(Receipt receipt) {
        return counts[receipt.ordinal()];
    }
}
