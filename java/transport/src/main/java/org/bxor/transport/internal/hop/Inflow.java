package org.bxor.transport.internal.hop;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.LongPredicate;
import org.bxor.transport.internal.wire.HopFault;
import org.jspecify.annotations.Nullable;

/** Something that brings generations to a node: a hop, or the source's own input. All of it runs on the node's loop. */
abstract class Inflow {
    final List<Outflow> outflows = new ArrayList<>();
    long received;

    @Nullable
    HopFault fault;

    /** The generations that all outflows are done with, or nothing if none wants any more. */
    final OptionalLong consumed() {
        return outflows.stream()
                .filter(outflow -> outflow.fault == null)
                .mapToLong(outflow -> outflow.next)
                .min();
    }

    /** The positions that an outflow still wants of this inflow, and the one that is arriving. */
    final LongPredicate holds() {
        long first = consumed().orElse(Long.MAX_VALUE);
        return position -> position >= first && position <= received;
    }

    /** Acts on what the outflows have done. */
    abstract void update();

    abstract boolean isOver();

    /** Stops at once, because the node has failed. */
    abstract void cancel();

    void tick() {}
}
