package org.bxor.internal.share.format;

import java.util.LinkedHashMap;
import java.util.function.Supplier;

/** The latest values of a costly function. Thread-safe; a value may be worked out twice in a race. */
final class Recent<K, V> {
    private final int kept;

    private final LinkedHashMap<K, V> values = new LinkedHashMap<>(16, 0.75f, true);

    Recent(int kept) {
        this.kept = kept;
    }

    V get(K key, Supplier<V> work) {
        synchronized (values) {
            V known = values.get(key);
            if (known != null) {
                return known;
            }
        }
        V value = work.get();
        synchronized (values) {
            values.put(key, value);
            if (values.size() > kept) {
                values.pollFirstEntry();
            }
        }
        return value;
    }
}
