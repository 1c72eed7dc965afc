package org.bxor.network;

import static java.util.Objects.requireNonNull;

import org.bxor.network.internal.graph.Limits;
import org.jspecify.annotations.Nullable;

/**
 * A link of a network. Parallel links are separate links.
 *
 * @param from the node at its tail
 * @param to the node at its head
 * @param capacity the packets that it moves in a phase, in each of its directions; 0 to 1,000,000. A {@linkplain Network#speed speed} overrides it
 * @param twoWay whether it also leads from {@code to} to {@code from}
 * @param local the address from which {@code from} connects, or null to let its system choose
 * @param remote the {@code host:port} at which {@code to} takes this link, or null for that node's address
 */
public record Link(
        String from,
        String to,
        int capacity,
        boolean twoWay,
        @Nullable String local,
        @Nullable String remote) {
    /** Checks the capacity. */
    public Link {
        requireNonNull(from);
        requireNonNull(to);
        if (capacity < 0 || capacity > Limits.CAPACITY) {
            throw new IllegalArgumentException("a capacity is 0 to " + Limits.CAPACITY + ", not " + capacity);
        }
    }

    /** Makes a one-way link. */
    public Link(String from, String to, int capacity) {
        this(from, to, capacity, false, null, null);
    }
}
