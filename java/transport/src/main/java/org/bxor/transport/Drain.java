package org.bxor.transport;

import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Something that takes generations from a node: a hop, or a sink's own output. All of it runs on the node's loop. */
abstract class Drain {
    private final List<? extends Feed> inputs;
    long next;
    boolean tookLast;

    @Nullable
    Fault fault;

    Drain(List<? extends Feed> inputs) {
        this.inputs = inputs;
    }

    final void connect() {
        inputs.forEach(input -> input.drains.add(this));
    }

    /** Takes all that is complete and that there is room for, and fails if an input that it waits for has. */
    final void pull(LongFunction<Generation> generations) {
        while (fault == null && !tookLast && hasRoom() && inputs.stream().allMatch(input -> input.received > next)) {
            Generation generation = generations.apply(next++);
            tookLast = generation.frame().last();
            take(generation);
        }
        for (Feed input : inputs) {
            if (input.fault != null && input.received <= next && !tookLast) {
                fail(input.fault);
            }
        }
    }

    final void fail(Fault cause) {
        if (fault == null && !isOver()) {
            fault = cause;
            abandon(cause);
        }
    }

    /** Fails, and does not stay to tell anyone who is not listening now. */
    void stop(Fault cause) {
        fail(cause);
    }

    abstract boolean hasRoom();

    abstract void take(Generation generation);

    abstract void abandon(Fault cause);

    abstract boolean isOver();

    void tick() {}
}
