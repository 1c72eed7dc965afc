package org.bxor.internal.packet;

import java.util.LinkedHashMap;
import org.jspecify.annotations.Nullable;

/** The finished messages of all senders. When memory is short, the sender that has been silent longest is forgotten. */
final class FinishedMessages {
    private final long memoryLimit;
    private final LinkedHashMap<MessageName, FinishedNumbers> senders = new LinkedHashMap<>(16, 0.75f, true);
    private final MessageName latestName = new MessageName();
    private @Nullable FinishedNumbers latest;
    private long memoryHeld;

    FinishedMessages(long memoryLimit) {
        this.memoryLimit = memoryLimit;
    }

    boolean contains(Header header) {
        FinishedNumbers numbers = numbersOf(header);
        return numbers != null && numbers.contains(header.message);
    }

    void add(Header header) {
        FinishedNumbers numbers = numbersOf(header);
        if (numbers == null) {
            numbers = new FinishedNumbers();
            latest = numbers;
            senders.put(new MessageName().setSender(header), numbers);
        } else {
            memoryHeld -= numbers.footprint();
        }
        numbers.add(header.message);
        memoryHeld += numbers.footprint();
        while (memoryHeld > memoryLimit && senders.size() > 1) {
            memoryHeld -= senders.pollFirstEntry().getValue().footprint();
        }
    }

    private @Nullable FinishedNumbers numbersOf(Header header) {
        if (!latestName.namesSenderOf(header)) {
            latest = senders.get(latestName.setSender(header));
        }
        return latest;
    }
}
