package org.bxor.internal.packet.generation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.bxor.Kernel;
import org.bxor.internal.engine.Sums;
import org.bxor.internal.latin.CodeLimits;
import org.bxor.internal.packet.format.Block;
import org.bxor.internal.packet.format.Shape;
import org.bxor.internal.packet.format.Slots;
import org.jspecify.annotations.Nullable;

/** Solves n packets for the source packets. It keeps the inverses of the latest matrices, whatever order their rows came in. */
public final class Solver {
    private static final int MAX_CACHED = 16;
    private static final int MAX_CACHED_ENTRIES = 1 << 18;

    private final Sums sums;
    /** The latest used first. */
    private final List<Inverse> inverses = new ArrayList<>();

    private final int[] arrived = new int[CodeLimits.MAX_PACKETS];
    private final int[] cached = new int[CodeLimits.MAX_PACKETS];
    private @Nullable Slots reordered;
    private int mostPackets;
    private long inversions;

    public Solver(Kernel kernel) {
        sums = new Sums(kernel);
    }

    public long inversions() {
        return inversions;
    }

    /** Gets ready for the first n slots. Returns them in the order for {@link #solve}, or null if they are dependent. */
    @Nullable
    public Slots prepare(Slots slots) {
        for (int i = 0; i < inverses.size(); i++) {
            if (inverses.get(i).fits(slots)) {
                moveToFront(i);
                return slots;
            }
        }
        long fingerprint = Inverse.fingerprint(slots);
        for (int i = 0; i < inverses.size(); i++) {
            if (inverses.get(i).mayFitReordered(slots, fingerprint)) {
                Slots ordered = inOrderOf(inverses.get(i), slots);
                if (inverses.get(i).fits(ordered)) {
                    moveToFront(i);
                    return ordered;
                }
            }
        }
        inversions++;
        // Programs grow with the square of n, so fewer large ones are kept.
        mostPackets = Math.max(mostPackets, slots.shape.packets);
        int room = Math.clamp(MAX_CACHED_ENTRIES / (mostPackets * mostPackets), 1, MAX_CACHED);
        while (inverses.size() > room) {
            inverses.removeLast();
        }
        inverses.addFirst(inverses.size() == room ? inverses.removeLast() : new Inverse());
        return inverses.getFirst().invert(slots, fingerprint) ? slots : null;
    }

    /** Writes one field of the source packets, end to end. */
    public void solve(Slots prepared, int field, Block out, int offset) {
        inverses.getFirst().apply(sums, prepared, field, out, offset);
    }

    private void moveToFront(int place) {
        if (place > 0) {
            inverses.addFirst(inverses.remove(place));
        }
    }

    private Slots inOrderOf(Inverse inverse, Slots slots) {
        Shape shape = slots.shape;
        sort(slots.block.bytes, shape, arrived);
        sort(inverse.bitmaps(), shape, cached);
        Slots ordered = Slots.reusing(reordered, shape, shape.packets);
        reordered = ordered;
        for (int i = 0; i < shape.packets; i++) {
            slots.copy(arrived[i], ordered, cached[i]);
        }
        return ordered;
    }

    /** Insertion by halving: the JDK sorts by a comparator only on boxed values. */
    private static void sort(byte[] bitmaps, Shape shape, int[] order) {
        int size = shape.bitmapBytes;
        for (int slot = 0; slot < shape.packets; slot++) {
            int low = 0;
            int high = slot;
            while (low < high) {
                int middle = (low + high) >>> 1;
                int other = order[middle] * size;
                if (Arrays.compare(bitmaps, other, other + size, bitmaps, slot * size, (slot + 1) * size) < 0) {
                    low = middle + 1;
                } else {
                    high = middle;
                }
            }
            System.arraycopy(order, low, order, low + 1, slot - low);
            order[low] = slot;
        }
    }
}
