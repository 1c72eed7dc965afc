package org.bxor.network;

import java.util.List;
import java.util.OptionalInt;

/**
 * How many links, or relays, an eavesdropper needs in order to solve for a source packet.
 *
 * @param <T> a link's index, or a relay's name
 * @param safe no set of this many exposes a source packet
 * @param example the smallest set found that does, or empty if even all of them together do not
 */
public record Secrecy<T>(int safe, List<T> example) {
    /** Copies the list. */
    public Secrecy {
        example = List.copyOf(example);
    }

    /** Returns whether every set smaller than the example was checked. */
    public boolean isExact() {
        return example.isEmpty() || example.size() == safe + 1;
    }

    /** Returns the fewest that expose a source packet, unless none do or that was not checked in full. */
    public OptionalInt fewest() {
        return example.size() == safe + 1 ? OptionalInt.of(example.size()) : OptionalInt.empty();
    }
}
