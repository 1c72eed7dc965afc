package org.bxor.packet;

import java.util.Map;
import java.util.TreeMap;

/**
 * The numbers of the messages that need no more packets, as a bounded set of runs. When there are too many runs, the
 * oldest gap closes: messages that far behind count as finished, so that none is ever delivered twice.
 */
final class FinishedMessages {
    private static final int MAX_RUNS = 4096;

    private final TreeMap<Long, Long> lastByFirst = new TreeMap<>();

    boolean contains(long number) {
        Map.Entry<Long, Long> run = lastByFirst.floorEntry(number);
        return run != null && number <= run.getValue();
    }

    void add(long number) {
        if (contains(number)) {
            return;
        }
        Map.Entry<Long, Long> before = lastByFirst.floorEntry(number);
        Long lastOfNext = lastByFirst.remove(number + 1);
        long first = before != null && before.getValue() == number - 1 ? before.getKey() : number;
        lastByFirst.put(first, lastOfNext == null ? number : lastOfNext);
        if (lastByFirst.size() > MAX_RUNS) {
            long oldest = lastByFirst.pollFirstEntry().getKey();
            lastByFirst.put(oldest, lastByFirst.pollFirstEntry().getValue());
        }
    }
}
