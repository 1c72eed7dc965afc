package org.bxor.network.internal.code;

import java.util.List;

/**
 * What a plan promises beyond its schedule.
 *
 * @param unit what one unit of rate and capacity is in the network's own numbers
 * @param spare how many links may be lost
 */
public record PlanTerms(double unit, int spare, long seed, List<String> notes) {
    public PlanTerms {
        notes = List.copyOf(notes);
    }
}
