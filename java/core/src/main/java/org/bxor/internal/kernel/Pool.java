package org.bxor.internal.kernel;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Supplier;
import org.bxor.internal.program.Table;
import org.jspecify.annotations.Nullable;

/**
 * Working memory that calls borrow, so that none allocates. A thread-local would cost every virtual thread a buffer
 * of its own; this holds as many as were ever in use at once, up to a bound.
 */
final class Pool<T> {
    static final int BUFFER_BYTES = Table.MAX_PLACES * 64;
    static final Pool<MemorySegment> NATIVE = new Pool<>(() -> Arena.ofAuto().allocate(BUFFER_BYTES, 4096));
    static final Pool<Work> HEAP = new Pool<>(Work::new);

    // Slots lie a cache line apart, or threads would slow each other down.
    private static final int SPACING = 16;

    private final Supplier<T> factory;
    private final AtomicReferenceArray<@Nullable T> idle;
    private final int slots =
            Integer.highestOneBit(Math.max(16, 8 * Runtime.getRuntime().availableProcessors()));

    private Pool(Supplier<T> factory) {
        this.factory = factory;
        idle = new AtomicReferenceArray<>(slots * SPACING);
    }

    T take() {
        for (int probe = 0; probe < slots; probe++) {
            int slot = slot(probe);
            T buffer = idle.getPlain(slot) == null ? null : idle.getAndSet(slot, null);
            if (buffer != null) {
                return buffer;
            }
        }
        return factory.get();
    }

    void give(T buffer) {
        for (int probe = 0; probe < slots; probe++) {
            int slot = slot(probe);
            if (idle.getPlain(slot) == null) {
                // A race here can only drop a buffer, never hand one out twice.
                idle.setRelease(slot, buffer);
                return;
            }
        }
    }

    private int slot(int probe) {
        return (int) ((2 * Thread.currentThread().threadId() + probe) & (slots - 1)) * SPACING;
    }
}
