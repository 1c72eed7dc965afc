package org.bxor.network;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** A network as the planner sees it: numbered nodes, and an arc for each direction of each link that can carry anything. */
final class Arcs {
    record Arc(int id, int link, int tail, int head, int capacity) {}

    private final Network network;
    private final int source;
    private final List<Arc> all = new ArrayList<>();
    private final List<List<Arc>> leaving = new ArrayList<>();
    private final List<List<Arc>> entering = new ArrayList<>();

    /** Leaves out loops and the arcs into the source, which no path needs. */
    Arcs(Network network, int source) {
        this.network = network;
        this.source = source;
        for (int node = 0; node < network.nodes().size(); node++) {
            leaving.add(new ArrayList<>());
            entering.add(new ArrayList<>());
        }
        for (int index = 0; index < network.links().size(); index++) {
            Link link = network.links().get(index);
            add(index, network.number(link.from()), network.number(link.to()), link.capacity());
            if (link.twoWay()) {
                add(index, network.number(link.to()), network.number(link.from()), link.capacity());
            }
        }
    }

    private void add(int link, int tail, int head, int capacity) {
        if (tail != head && head != source && capacity > 0) {
            Arc arc = new Arc(all.size(), link, tail, head, capacity);
            all.add(arc);
            leaving.get(tail).add(arc);
            entering.get(head).add(arc);
        }
    }

    Network network() {
        return network;
    }

    int source() {
        return source;
    }

    int nodes() {
        return leaving.size();
    }

    String name(int node) {
        return network.nodes().get(node);
    }

    List<Arc> all() {
        return all;
    }

    List<Arc> leaving(int node) {
        return leaving.get(node);
    }

    List<Arc> entering(int node) {
        return entering.get(node);
    }

    Optional<Arc> of(Hop hop) {
        int head = network.number(hop.to());
        return leaving(network.number(hop.from())).stream()
                .filter(arc -> arc.link == hop.link() && arc.head == head)
                .findFirst();
    }

    /** Returns each node's distance from the source over the arcs that pass, or -1. */
    int[] distances(Predicate<Arc> passes) {
        int[] distances = new int[nodes()];
        Arrays.fill(distances, -1);
        distances[source] = 0;
        for (Deque<Integer> queue = new ArrayDeque<>(List.of(source)); !queue.isEmpty(); ) {
            for (Arc arc : leaving(queue.remove())) {
                if (distances[arc.head] < 0 && passes.test(arc)) {
                    distances[arc.head] = distances[arc.tail] + 1;
                    queue.add(arc.head);
                }
            }
        }
        return distances;
    }
}
