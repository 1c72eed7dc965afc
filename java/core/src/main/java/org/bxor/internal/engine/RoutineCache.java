package org.bxor.internal.engine;

import java.util.LinkedHashMap;
import java.util.Map;
import org.bxor.internal.kernel.CodeGeneration;
import org.jspecify.annotations.Nullable;

/**
 * Shares routines by matrix, so that short-lived users of one matrix add up to a hot one, and it is tuned once. Cold
 * and hot routines each have a budget: a flood of matrices that are used once cannot push out the tuned ones. Whoever
 * holds a routine keeps it, whatever happens here.
 */
final class RoutineCache {
    static final RoutineCache SHARED = new RoutineCache(8 << 20);

    /** Routines, the longest unused first. */
    private static final class LruMap {
        final Map<RoutineSource, TieredRoutine> routines = new LinkedHashMap<>(16, 0.75f, true);
        long bytes;

        void add(RoutineSource source, TieredRoutine routine) {
            routines.put(source, routine);
            bytes += routine.bytes();
        }

        Map.Entry<RoutineSource, TieredRoutine> removeEldest() {
            Map.Entry<RoutineSource, TieredRoutine> eldest =
                    routines.entrySet().iterator().next();
            routines.remove(eldest.getKey());
            bytes -= eldest.getValue().bytes();
            return eldest;
        }
    }

    private final long budget;
    /** New routines. One that has become hot moves on when its time here is up. */
    private final LruMap recent = new LruMap();

    private final LruMap hot = new LruMap();

    RoutineCache(long bytesForEachShelf) {
        budget = bytesForEachShelf;
    }

    TieredRoutine get(RoutineSource source) {
        TieredRoutine known = find(source);
        return known != null ? known : keep(source, new TieredRoutine(source, CodeGeneration.CONFIGURED));
    }

    private synchronized @Nullable TieredRoutine find(RoutineSource source) {
        TieredRoutine known = recent.routines.get(source);
        return known != null ? known : hot.routines.get(source);
    }

    private synchronized TieredRoutine keep(RoutineSource source, TieredRoutine made) {
        TieredRoutine raced = find(source);
        if (raced != null || made.bytes() > budget) {
            return raced != null ? raced : made;
        }
        recent.add(source, made);
        while (recent.bytes > budget) {
            Map.Entry<RoutineSource, TieredRoutine> eldest = recent.removeEldest();
            if (eldest.getValue().isHot()) {
                hot.add(eldest.getKey(), eldest.getValue());
            }
        }
        while (hot.bytes > budget) {
            hot.removeEldest();
        }
        return made;
    }
}
