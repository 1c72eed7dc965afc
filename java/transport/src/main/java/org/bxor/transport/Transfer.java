package org.bxor.transport;

import java.time.Duration;
import java.util.List;

/**
 * What one node did.
 *
 * @param name the name that came with the content, made harmless; empty at a relay, which cannot read it
 * @param length the bytes of content; 0 at a relay
 * @param elapsed at a sink, from the first generation to the last; elsewhere, the whole run
 * @param linkBytes the most bytes that any one link brought to this node
 * @param lostLinks for people to read, why links out of this node ended early; empty if all went well. In a plan
 *     with spares they are the links into and out of it that are down or have been, which need have cost nothing
 */
public record Transfer(String name, long length, Duration elapsed, long linkBytes, List<String> lostLinks) {
    /** Copies the list. */
    public Transfer {
        lostLinks = List.copyOf(lostLinks);
    }
}
