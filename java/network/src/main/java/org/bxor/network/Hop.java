package org.bxor.network;

import java.util.List;
import org.bxor.BitMatrix;

/**
 * What one direction of one link carries for each generation. Packet i goes in phase i mod phases.
 *
 * @param link the link's index in its network
 * @param from the node that sends
 * @param to the node that receives
 * @param inputs the earlier hops, by their index in the plan, whose packets the sender uses; none if it is the source
 * @param step the matrix that gives this hop's packets from those of its inputs, end to end, or from the source packets
 * @param carries the same packets as combinations of the source packets
 */
public record Hop(int link, String from, String to, List<Integer> inputs, BitMatrix step, BitMatrix carries) {
    /** Copies the list. */
    public Hop {
        inputs = List.copyOf(inputs);
    }

    /** Returns whether the sender is a relay that has to XOR for this hop. */
    public boolean isCoded() {
        return !inputs.isEmpty() && step.ones() > step.rows();
    }
}
