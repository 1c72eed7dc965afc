package org.bxor.internal.packet.generation;

import java.util.Arrays;
import org.bxor.Kernel;
import org.bxor.internal.engine.OneShotMultiplier;
import org.bxor.internal.latin.CodeLimits;
import org.bxor.internal.matrix.PatternCache;
import org.bxor.internal.packet.format.MessageShape;
import org.bxor.internal.packet.format.ReusableArray;
import org.bxor.internal.packet.format.Slots;
import org.jspecify.annotations.Nullable;

/** Solves n packets for the source packets. It keeps the inverses of the latest matrices, whatever order their rows came in. */
public final class Solver {
    private static final int MAX_CACHED = 16;
    private static final int MAX_CACHED_ENTRIES = 1 << 18;

    private final OneShotMultiplier multiplier;
    private PatternCache<Inverse> inverses = new PatternCache<>(MAX_CACHED);
    private Inverse current = new Inverse();

    /** One that the cache has let go, whose memory serves the next. */
    private Inverse spare = new Inverse();

    private final int[] arrived = new int[CodeLimits.MAX_PACKETS];
    private final int[] cached = new int[CodeLimits.MAX_PACKETS];
    private @Nullable Slots reordered;

    private long inversions;

    public Solver(Kernel kernel) {
        multiplier = new OneShotMultiplier(kernel);
    }

    public long inversions() {
        return inversions;
    }

    /** Gets ready for the first n slots. Returns them in the order for {@link #solve}, or null if they are dependent. */
    @Nullable
    public Slots prepare(Slots slots) {
        if (current.fits(slots)) {
            return slots;
        }
        int hash = Long.hashCode(Inverse.fingerprint(slots));
        Inverse known =
                inverses.find(hash, slots, this, (inverse, given, solver) -> solver.arrange(inverse, given) != null);
        if (known != null) {
            current = known;
            return known.fits(slots) ? slots : reordered; // The look-up has left them there, in its order.
        }
        inversions++;
        if (!spare.invert(slots)) {
            return null;
        }
        // Programs grow with the square of n, so fewer large ones are kept.
        int room = Math.max(1, MAX_CACHED_ENTRIES / (slots.shape.packets * slots.shape.packets));
        inverses = room < inverses.capacity() ? new PatternCache<>(room) : inverses;
        current = spare;
        Inverse evicted = inverses.add(hash, current);
        spare = evicted != null ? evicted : new Inverse();
        return slots;
    }

    /** Returns the slots in the order of an inverse's rows, or null if it is not theirs. */
    private @Nullable Slots arrange(Inverse inverse, Slots slots) {
        Slots ordered = inverse.fits(slots) || !inverse.hasSizeOf(slots) ? slots : inOrderOf(inverse, slots);
        return inverse.fits(ordered) ? ordered : null;
    }

    /** Writes one field of the source packets, end to end. */
    public void solve(Slots prepared, int field, ReusableArray out, int offset) {
        current.apply(multiplier, prepared, field, out, offset);
    }

    private Slots inOrderOf(Inverse inverse, Slots slots) {
        MessageShape shape = slots.shape;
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
    private static void sort(byte[] bitmaps, MessageShape shape, int[] order) {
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
