package org.bxor.network.internal.graph;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import org.bxor.internal.text.Printable;
import org.bxor.network.Hop;
import org.bxor.network.Link;
import org.bxor.network.Network;

/** A network as the planner sees it: numbered nodes, and an arc for each direction of each link that can carry anything. */
public final class Arcs {
    public record Arc(int id, int link, int tail, int head, int capacity) {}

    private final Network network;
    private final Map<String, Integer> numbers = new HashMap<>();
    private final int source;
    private final List<Arc> all = new ArrayList<>();
    private final List<List<Arc>> leaving = new ArrayList<>();
    private final List<List<Arc>> entering = new ArrayList<>();

    /** Leaves out loops and the arcs into the source, which no path needs. */
    public Arcs(Network network, String source) {
        this(network, source, link -> Math.min(network.links().get(link).capacity(), Limits.CAPACITY));
    }

    /** The same arcs, none wider than the given capacity. */
    public Arcs narrowed(int widest) {
        return new Arcs(
                network,
                name(source),
                link -> Math.min(network.links().get(link).capacity(), widest));
    }

    /** Arcs of capacity 1 for every link that has a speed, even one that is too slow for a whole unit. */
    public Arcs ofAnySpeed() {
        return new Arcs(network, name(source), link -> network.speed(link) > 0 ? 1 : 0);
    }

    private Arcs(Network network, String source, IntUnaryOperator capacityOfLink) {
        this.network = network;
        network.nodes().forEach(node -> numbers.put(node, numbers.size()));
        this.source = number(source);
        for (int node = 0; node < network.nodes().size(); node++) {
            leaving.add(new ArrayList<>());
            entering.add(new ArrayList<>());
        }
        for (int index = 0; index < network.links().size(); index++) {
            Link link = network.links().get(index);
            add(index, number(link.from()), number(link.to()), capacityOfLink.applyAsInt(index));
            if (link.twoWay()) {
                add(index, number(link.to()), number(link.from()), capacityOfLink.applyAsInt(index));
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

    /** The index of the node that {@link Network#find} finds. */
    public int number(String name) {
        return requireNonNull(numbers.get(network.find(name)
                .orElseThrow(() -> new IllegalArgumentException("there is no node " + Printable.quoted(name) + "; "
                        + NodeLists.offer(name, network.nodes())))));
    }

    public Network network() {
        return network;
    }

    public int source() {
        return source;
    }

    public int nodes() {
        return leaving.size();
    }

    public String name(int node) {
        return network.nodes().get(node);
    }

    public List<Arc> all() {
        return all;
    }

    public List<Arc> leaving(int node) {
        return leaving.get(node);
    }

    public List<Arc> entering(int node) {
        return entering.get(node);
    }

    public Optional<Arc> of(Hop hop) {
        int head = number(hop.to());
        return leaving(number(hop.from())).stream()
                .filter(arc -> arc.link == hop.link() && arc.head == head)
                .findFirst();
    }

    /** Returns each node's distance from the source over the arcs that pass, or -1. */
    public int[] distances(Predicate<Arc> passes) {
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
