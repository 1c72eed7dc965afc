package org.bxor.internal.matrix;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A bounded cache for what has been worked out about loss patterns and codes. A look-up takes no lock and allocates nothing. Thread-safe: a race
 * can only cost a value, which is then worked out again.
 */
public final class PatternCache<V> {
    /** How many slots a look-up tries. A cache that is no larger holds any values at once. */
    private static final int MOST_WAYS = 16;

    /** Compares a value with a key in two parts, so that no object has to be made of them. */
    public interface Matcher<V, A, B extends @Nullable Object> {
        boolean matches(V value, A first, B second);
    }

    private static final class Entry<V> {
        final int hash;
        final @Nullable Object key;
        final V value;
        boolean wasUsed;

        Entry(int hash, @Nullable Object key, V value) {
            this.hash = hash;
            this.key = key;
            this.value = value;
        }
    }

    private final AtomicReferenceArray<@Nullable Entry<V>> slots;
    private final int ways;
    private int hand;

    public PatternCache(int capacity) {
        slots = new AtomicReferenceArray<>(capacity);
        ways = Math.min(capacity, MOST_WAYS);
    }

    public int capacity() {
        return slots.length();
    }

    private int slot(int hash, int way) {
        return (((hash * 0x9E37_79B9) >>> Short.SIZE) + way) % slots.length();
    }

    /** Returns the value of a key, which is worked out if it is not here. */
    public V get(Object key, Supplier<V> work) {
        int hash = key.hashCode();
        for (int way = 0; way < ways; way++) {
            Entry<V> entry = slots.get(slot(hash, way));
            if (entry != null && entry.hash == hash && key.equals(entry.key)) {
                return used(entry);
            }
        }
        V value = work.get();
        slots.set(slotToFill(hash), new Entry<>(hash, key, value));
        return value;
    }

    public <A, B extends @Nullable Object> @Nullable V find(int hash, A first, B second, Matcher<V, A, B> matcher) {
        for (int way = 0; way < ways; way++) {
            Entry<V> entry = slots.get(slot(hash, way));
            if (entry != null && entry.hash == hash && matcher.matches(entry.value, first, second)) {
                return used(entry);
            }
        }
        return null;
    }

    /** It writes only if that changes something, or threads would fight over the entry's cache line. */
    private V used(Entry<V> entry) {
        if (!entry.wasUsed) {
            entry.wasUsed = true;
        }
        return entry.value;
    }

    /** Adds a value for {@link #find}, and returns the one that made way for it, if any did. */
    public @Nullable V add(int hash, V value) {
        Entry<V> evicted = slots.getAndSet(slotToFill(hash), new Entry<>(hash, null, value));
        return evicted == null ? null : evicted.value;
    }

    /** An empty slot, or else by the clock algorithm: an entry that has been used since the hand last passed gets a second chance. */
    private int slotToFill(int hash) {
        for (int way = 0; way < ways; way++) {
            if (slots.get(slot(hash, way)) == null) {
                return slot(hash, way);
            }
        }
        for (int passed = 0; ; passed++) {
            hand = (hand + 1) % slots.length();
            int slot = ways == slots.length() ? hand : slot(hash, hand % ways);
            Entry<V> entry = slots.get(slot);
            if (entry == null || !entry.wasUsed || passed == ways) {
                return slot;
            }
            entry.wasUsed = false;
        }
    }

    public void forEach(Consumer<V> action) {
        for (int slot = 0; slot < slots.length(); slot++) {
            Entry<V> entry = slots.get(slot);
            if (entry != null) {
                action.accept(entry.value);
            }
        }
    }
}
