package org.bxor.network.internal.graph;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tests whether an amount can flow to a sink. The searches for a unit and for the worst loss ask that thousands of times,
 * of capacities that keep changing, so this stops at the amount, builds no graph, and counts its work.
 */
final class Flow {
    private final Arcs arcs;
    private final long[] carried;
    private final Arcs.@Nullable Arc[] via;
    private final boolean[] reached;
    private final int[] queue;
    private long work;

    Flow(Arcs arcs) {
        this.arcs = arcs;
        carried = new long[arcs.all().size()];
        via = new Arcs.Arc[arcs.nodes()];
        reached = new boolean[arcs.nodes()];
        queue = new int[arcs.nodes()];
    }

    long work() {
        return work;
    }

    /** Takes each link's capacity, and a limit on them all. */
    boolean reaches(int sink, long amount, long[] capacities, long widest) {
        Arrays.fill(carried, 0);
        for (long missing = amount; missing > 0; ) {
            if (!search(sink, capacities, widest)) {
                return false;
            }
            long added = missing;
            for (int node = sink; node != arcs.source(); node = before(node)) {
                Arcs.Arc arc = requireNonNull(via[node]);
                added = Math.min(
                        added,
                        arc.head() == node
                                ? Math.min(capacities[arc.link()], widest) - carried[arc.id()]
                                : carried[arc.id()]);
            }
            for (int node = sink; node != arcs.source(); node = before(node)) {
                Arcs.Arc arc = requireNonNull(via[node]);
                carried[arc.id()] += arc.head() == node ? added : -added;
            }
            missing -= added;
        }
        return true;
    }

    private int before(int node) {
        Arcs.Arc arc = requireNonNull(via[node]);
        return arc.head() == node ? arc.tail() : arc.head();
    }

    private boolean search(int sink, long[] capacities, long widest) {
        work += carried.length + reached.length;
        Arrays.fill(reached, false);
        reached[arcs.source()] = true;
        queue[0] = arcs.source();
        for (int next = 0, end = 1; next < end && !reached[sink]; next++) {
            for (Arcs.Arc arc : arcs.leaving(queue[next])) {
                end = carried[arc.id()] < Math.min(capacities[arc.link()], widest) ? visit(arc.head(), arc, end) : end;
            }
            for (Arcs.Arc arc : arcs.entering(queue[next])) {
                end = carried[arc.id()] > 0 ? visit(arc.tail(), arc, end) : end;
            }
        }
        return reached[sink];
    }

    private int visit(int node, Arcs.Arc arc, int end) {
        if (reached[node]) {
            return end;
        }
        reached[node] = true;
        via[node] = arc;
        queue[end] = node;
        return end + 1;
    }

    /** After a success, the links that carry something. */
    List<Integer> usedLinks() {
        return arcs.all().stream()
                .filter(arc -> carried[arc.id()] > 0)
                .map(Arcs.Arc::link)
                .distinct()
                .toList();
    }

    /** After a failure, the links of a cut that is too narrow. */
    List<Integer> cut() {
        return arcs.all().stream()
                .filter(arc -> reached[arc.tail()] && !reached[arc.head()])
                .map(Arcs.Arc::link)
                .toList();
    }
}
