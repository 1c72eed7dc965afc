package org.bxor.internal.kernel;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Things that calls borrow, so that none allocates. A thread-local would cost every virtual thread one of its own, and
 * would keep a class loader alive; this holds as many as were ever in use at once, up to a bound.
 */
public final class Pool<T> {
    private static final int CAPACITY =
            Integer.highestOneBit(Math.max(16, 4 * Runtime.getRuntime().availableProcessors()));

    // Slots lie a cache line apart, or threads would slow each other down.
    private static final int SPACING = 16;

    private final AtomicReferenceArray<@Nullable T> idle = new AtomicReferenceArray<>(CAPACITY * SPACING);

    /** Returns null if none is idle. */
    public @Nullable T take() {
        for (int probe = 0; probe < CAPACITY; probe++) {
            int slot = slot(probe);
            T thing = idle.getPlain(slot) == null ? null : idle.getAndSet(slot, null);
            if (thing != null) {
                return thing;
            }
        }
        return null;
    }

    /** A full pool drops the thing. */
    public void give(T thing) {
        for (int probe = 0; probe < CAPACITY; probe++) {
            int slot = slot(probe);
            if (idle.getPlain(slot) == null && idle.compareAndSet(slot, null, thing)) {
                return;
            }
        }
    }

    private static int slot(int probe) {
        return (int) ((2 * Thread.currentThread().threadId() + probe) & (CAPACITY - 1)) * SPACING;
    }
}
