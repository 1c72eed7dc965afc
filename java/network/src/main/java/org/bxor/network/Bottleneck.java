package org.bxor.network;

import java.util.List;

/**
 * The cut that bounds a multicast's rate.
 *
 * @param sink the first sink with the smallest max-flow
 * @param maxFlow that max-flow
 * @param links the indexes of the links in a minimum cut between the source and that sink
 */
public record Bottleneck(String sink, long maxFlow, List<Integer> links) {
    /** Copies the list. */
    public Bottleneck {
        links = List.copyOf(links);
    }
}
