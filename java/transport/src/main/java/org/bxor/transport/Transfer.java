package org.bxor.transport;

import java.time.Duration;
import java.util.List;

/**
 * What one node did.
 *
 * @param name the name that came with the content, sanitized; empty at a relay, which cannot read it
 * @param length the bytes of content; 0 at a relay
 * @param elapsed at a sink, from the first generation to the last; elsewhere, the whole run
 * @param linkBytes the most bytes that any one link brought to this node
 * @param lostLinks messages that say why links out of this node ended early; empty if all went well. In a plan with spares, it lists every link of this node that is or was down, even if no data was lost
 */
public record Transfer(String name, long length, Duration elapsed, long linkBytes, List<String> lostLinks) {
    /** Copies the list. */
    public Transfer {
        lostLinks = List.copyOf(lostLinks);
    }
}
