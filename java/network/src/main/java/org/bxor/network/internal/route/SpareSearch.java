package org.bxor.network.internal.route;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.bxor.network.Coding;
import org.bxor.network.Link;
import org.bxor.network.internal.graph.Arcs;
import org.bxor.network.internal.graph.WorstLoss;

/** Finds routings that may keep a rate after the loss of a given number of links. Whether a code on them does is checked later. */
public final class SpareSearch {
    private static final int RESTARTS = 12;
    private static final long BUDGET_PER_RATE = 8_000_000;
    private static final long BUDGET = 40_000_000;
    private static final int MAX_COLOURS = 256;

    private final Arcs arcs;
    private final List<Integer> sinks;
    private final int losses;
    private final Random random;
    private final WorstLoss worst;
    private final long[] capacities;
    private final Map<Integer, RoutingSearch> searchesByWidth = new HashMap<>();
    private long work;

    public SpareSearch(Arcs arcs, List<Integer> sinks, int losses, Random random) {
        this.arcs = arcs;
        this.sinks = sinks;
        this.losses = losses;
        this.random = random;
        worst = new WorstLoss(arcs, sinks, losses);
        capacities = arcs.network().links().stream().mapToLong(Link::capacity).toArray();
    }

    /** An erasure code at the source: each sink gets as many more colours as the lost links could have carried. */
    public Optional<Routing> copying(int rate) {
        int width = 1;
        for (int sink : sinks) {
            width = (int)
                    Math.max(width, worst.evenWidth(sink, rate, capacities).orElse(MAX_COLOURS));
        }
        int colours = rate + losses * width;
        long[] narrowed = Arrays.stream(capacities)
                .map(capacity -> Math.min(capacity, (colours - rate) / losses))
                .toArray();
        if (colours > MAX_COLOURS
                || !new WorstLoss(arcs, sinks, 0)
                        .narrowerThan(colours, narrowed)
                        .isEmpty()) {
            return Optional.empty();
        }
        return searchesByWidth
                .computeIfAbsent(width, widest -> new RoutingSearch(arcs.narrowed(widest), sinks, random))
                .findCopying(colours, Coding.SOURCE)
                .map(colouring -> field -> colouring.over(field, rate));
    }

    /** Relays mix the paths of flows, of which one at least outlives each loss. A sink that fails goes first in the next try. */
    public Optional<Routing> mixing(int rate) {
        List<Integer> sequence = new ArrayList<>(sinks);
        long limit = work + (work < BUDGET ? BUDGET_PER_RATE : BUDGET_PER_RATE / 16);
        for (int restart = 0; restart < RESTARTS && work < limit; restart++) {
            Attempt attempt = new Attempt(rate, limit - work);
            int served = 0;
            while (served < sequence.size() && attempt.serve(sequence.get(served))) {
                served++;
            }
            work += attempt.turns.work();
            if (served == sequence.size()) {
                return Optional.of(attempt.routing);
            }
            int failed = sequence.remove(/* index */ served);
            if (restart % 2 == 1) {
                Collections.shuffle(sequence, random);
            }
            sequence.add(0, failed);
        }
        return Optional.empty();
    }

    private final class Attempt {
        final int rate;
        final long budget;
        final AcyclicFlows turns = new AcyclicFlows(arcs, random);
        final MixingRouting routing;
        /** The links of each flow to the current sink. */
        final List<Set<Integer>> flows = new ArrayList<>();

        long steps;

        Attempt(int rate, long budget) {
            this.rate = rate;
            this.budget = budget;
            routing = new MixingRouting(arcs, rate, random);
        }

        boolean serve(int sink) {
            flows.clear();
            OptionalLong width = worst.evenWidth(sink, rate, capacities);
            int widest = (int) width.orElse(0);
            return (width.isPresent()
                            && add(turns.find(sink, rate + losses * widest, arc -> Math.min(arc.capacity(), widest))))
                    || survives(sink, new HashSet<>());
        }

        /** A loss that spares a flow does no harm, so only the links of one flow need be tried next. */
        private boolean survives(int sink, Set<Integer> lost) {
            steps += flows.size();
            if (turns.work() + steps / 16 > budget) {
                return false;
            }
            Optional<Set<Integer>> spared = flows.stream()
                    .filter(flow -> Collections.disjoint(flow, lost))
                    .findFirst();
            if (spared.isEmpty()
                    && !add(turns.find(sink, rate, arc -> lost.contains(arc.link()) ? 0 : arc.capacity()))) {
                return false;
            }
            for (int link :
                    lost.size() == losses ? Set.<Integer>of() : spared.orElseGet(() -> flows.get(flows.size() - 1))) {
                lost.add(link);
                boolean survived = survives(sink, lost);
                lost.remove(link);
                if (!survived) {
                    return false;
                }
            }
            return true;
        }

        private boolean add(Optional<List<List<Integer>>> found) {
            found.ifPresent(paths -> {
                routing.add(paths);
                flows.add(paths.stream()
                        .flatMap(List::stream)
                        .map(arc -> arcs.all().get(arc).link())
                        .collect(Collectors.toCollection(TreeSet::new)));
            });
            return found.isPresent();
        }
    }
}
