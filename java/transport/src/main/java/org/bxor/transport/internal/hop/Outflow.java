package org.bxor.transport.internal.hop;

import java.util.List;
import java.util.function.LongFunction;
import org.bxor.transport.internal.flow.GenerationBuffer;
import org.bxor.transport.internal.wire.HopFault;
import org.jspecify.annotations.Nullable;

/** Something that takes generations from a node: a hop, or a sink's own output. All of it runs on the node's loop. */
abstract class Outflow {
    private final List<? extends Inflow> inputs;
    long next;
    boolean tookLast;

    @Nullable
    HopFault fault;

    Outflow(List<? extends Inflow> inputs) {
        this.inputs = inputs;
    }

    final void connect() {
        inputs.forEach(input -> input.outflows.add(this));
    }

    /** Takes all that is complete and that there is room for, and fails if an input that it waits for has. */
    final void pull(LongFunction<GenerationBuffer> generations) {
        while (fault == null && !tookLast && hasRoom() && inputs.stream().allMatch(input -> input.received > next)) {
            GenerationBuffer generation = generations.apply(next++);
            tookLast = generation.frame().last();
            take(generation);
        }
        for (Inflow input : inputs) {
            if (input.fault != null && input.received <= next && !tookLast) {
                fail(input.fault);
            }
        }
    }

    final void fail(HopFault cause) {
        if (fault == null && !isOver()) {
            fault = cause;
            abandon(cause);
        }
    }

    /** Fails, and does not stay to tell anyone who is not listening now. */
    void stop(HopFault cause) {
        fail(cause);
    }

    abstract boolean hasRoom();

    abstract void take(GenerationBuffer generation);

    abstract void abandon(HopFault cause);

    abstract boolean isOver();

    void tick() {}
}
