package org.bxor.transport;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Something that brings generations to a node: a hop, or the source's own input. All of it runs on the node's loop. */
abstract class Feed {
    final List<Drain> drains = new ArrayList<>();
    long received;

    @Nullable
    Fault fault;

    /** The generations that all drains are done with, or nothing if none wants any more. */
    final OptionalLong consumed() {
        return drains.stream()
                .filter(drain -> drain.fault == null)
                .mapToLong(drain -> drain.next)
                .min();
    }

    /** The positions that a drain still wants of this feed, and the one that is arriving. */
    final LongPredicate holds() {
        long first = consumed().orElse(Long.MAX_VALUE);
        return position -> position >= first && position <= received;
    }

    /** Acts on what the drains have done. */
    abstract void update();

    abstract boolean isOver();

    /** Stops at once, because the node has failed. */
    abstract void cancel();

    void tick() {}
}
