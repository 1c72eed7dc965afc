package org.bxor.internal.packet.generation;

import static org.bxor.internal.math.Integers.ceilDiv;

import java.util.Arrays;
import org.bxor.internal.engine.CachedMultiplier;
import org.bxor.internal.engine.OneShotMultiplier;
import org.bxor.internal.packet.format.ReusableArray;
import org.bxor.internal.packet.format.Slots;
import org.jspecify.annotations.Nullable;

/** The inverse of the bitmaps of n slots. It is used again for other bitmaps, so that a loss pattern costs no garbage. */
final class Inverse {
    /** A matrix that has come so often is likely to stay, and gets a cached multiplier, which tunes itself. */
    private static final int USES_BEFORE_CACHING = 16;

    private int packets;
    private int words;
    /** The bitmaps as they lay. */
    private byte[] bitmaps = {};

    private int bitmapBytes;
    /** Each row is a bitmap, which becomes a row of the identity, and then a row of the inverse. */
    private long[] rows = {};

    private int uses;
    private @Nullable CachedMultiplier cached;

    /** Equal for the same bitmaps in any order. */
    static long fingerprint(Slots slots) {
        long sum = 0;
        for (int slot = 0; slot < slots.shape.packets; slot++) {
            long hash = 0;
            for (int word = 0; word * Long.SIZE < slots.shape.packets; word++) {
                hash = (hash + slots.bitmapWord(slot, word)) * 0x9E37_79B9_7F4A_7C15L;
                hash ^= hash >>> 29;
            }
            sum += hash;
        }
        return sum;
    }

    /** Returns false if the bitmaps are dependent. This is then of no matrix. */
    boolean invert(Slots slots) {
        packets = slots.shape.packets;
        bitmapBytes = slots.shape.bitmapBytes;
        words = ceilDiv(packets, Long.SIZE);
        uses = 0;
        cached = null;
        if (bitmaps.length < packets * bitmapBytes || rows.length < 2 * words * packets) {
            bitmaps = new byte[packets * bitmapBytes];
            rows = new long[2 * words * packets];
        }
        System.arraycopy(slots.block.bytes, 0, bitmaps, 0, packets * bitmapBytes);
        for (int row = 0; row < packets; row++) {
            for (int word = 0; word < words; word++) {
                rows[2 * words * row + word] = slots.bitmapWord(row, word);
                rows[2 * words * row + words + word] = word == row / Long.SIZE ? 1L << row : 0;
            }
        }
        for (int column = 0; column < packets; column++) {
            if (!eliminate(column)) {
                packets = 0;
                return false;
            }
        }
        return true;
    }

    private boolean eliminate(int column) {
        int pivot = column;
        while (pivot < packets && maskOf(pivot, column) == 0) {
            pivot++;
        }
        if (pivot == packets) {
            return false;
        }
        addRow(pivot, column, pivot == column ? 0 : -1);
        for (int row = 0; row < packets; row++) {
            addRow(column, row, row == column ? 0 : maskOf(row, column));
        }
        return true;
    }

    /** All ones if the entry is set. */
    private long maskOf(int row, int column) {
        return -(rows[2 * words * row + column / Long.SIZE] >>> column & 1);
    }

    private void addRow(int source, int target, long mask) {
        // Short rows are added masked, since the branch is a coin toss.
        if (words == 1) {
            rows[2 * target] ^= rows[2 * source] & mask;
            rows[2 * target + 1] ^= rows[2 * source + 1] & mask;
        } else if (mask != 0) {
            for (int word = 0; word < 2 * words; word++) {
                rows[2 * words * target + word] ^= rows[2 * words * source + word];
            }
        }
    }

    /** Whether this is the inverse of the slots' bitmaps, in their order. */
    boolean fits(Slots slots) {
        int bytes = packets * bitmapBytes;
        return hasSizeOf(slots) && Arrays.equals(bitmaps, 0, bytes, slots.block.bytes, 0, bytes);
    }

    boolean hasSizeOf(Slots slots) {
        return packets == slots.shape.packets && bitmapBytes == slots.shape.bitmapBytes;
    }

    /** The bitmaps that this inverts, end to end. It is not a copy. */
    byte[] bitmaps() {
        return bitmaps;
    }

    /** Writes one field of the source packets, end to end. */
    void apply(OneShotMultiplier multiplier, Slots slots, int field, ReusableArray out, int offset) {
        if (cached == null) {
            multiplier.clear(packets);
            for (int row = 0; row < packets; row++) {
                multiplier.startRow();
                for (int word = 0; word < words; word++) {
                    multiplier.add(word * Long.SIZE, rows[2 * words * row + words + word]);
                }
            }
            if (++uses < USES_BEFORE_CACHING) {
                multiplier.apply(
                        slots.block.bytes, slots.offset(field, 0), out.bytes, offset, slots.shape.bytesOf(field));
                return;
            }
            cached = multiplier.toCached();
        }
        cached.applyToChecked(slots.block.bytes, slots.offset(field, 0), out.bytes, offset, slots.shape.bytesOf(field));
    }
}
