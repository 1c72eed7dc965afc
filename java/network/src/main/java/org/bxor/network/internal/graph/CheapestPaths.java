package org.bxor.network.internal.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** Finds paths that together respect the capacities and cost the least, by successive shortest paths. */
public final class CheapestPaths {
    // Edge e and its reverse e ^ 1 lie side by side.
    private static final class Edge {
        final int head;
        final int cost;
        final int label;
        int room;

        Edge(int head, int room, int cost, int label) {
            this.head = head;
            this.room = room;
            this.cost = cost;
            this.label = label;
        }
    }

    private final List<Edge> edges = new ArrayList<>();
    private final List<List<Integer>> leaving;

    public CheapestPaths(int nodes) {
        leaving = Stream.<List<Integer>>generate(ArrayList::new).limit(nodes).toList();
    }

    /** The cost must be positive, so that no flow runs in a circle. A negative label keeps the edge out of the paths. */
    public void add(int tail, int head, int capacity, int cost, int label) {
        leaving.get(tail).add(edges.size());
        edges.add(new Edge(head, capacity, cost, label));
        leaving.get(head).add(edges.size());
        edges.add(new Edge(tail, 0, -cost, label));
    }

    /** Returns up to {@code count} paths, each as the labels of its edges. Good for one call. */
    public List<List<Integer>> find(int from, int to, int count) {
        return find(from, to, count, 1);
    }

    /** Like {@link #find}, but fills each path that it comes upon, which is quicker on wide edges. */
    public List<List<Integer>> findInBulk(int from, int to, int count) {
        return find(from, to, count, count);
    }

    private List<List<Integer>> find(int from, int to, int count, int atOnce) {
        int found = 0;
        for (int added = 1; found < count && added > 0; found += added) {
            added = augment(from, to, Math.min(atOnce, count - found));
        }
        return Stream.generate(() -> takePath(from, to)).limit(found).toList();
    }

    private int augment(int from, int to, int most) {
        long[] cost = new long[leaving.size()];
        int[] via = new int[leaving.size()];
        Arrays.fill(cost, Long.MAX_VALUE);
        cost[from] = 0;
        boolean[] queued = new boolean[leaving.size()];
        for (Deque<Integer> queue = new ArrayDeque<>(List.of(from)); !queue.isEmpty(); ) {
            int node = queue.remove();
            queued[node] = false;
            for (int id : leaving.get(node)) {
                Edge edge = edges.get(id);
                if (edge.room > 0 && cost[node] + edge.cost < cost[edge.head]) {
                    cost[edge.head] = cost[node] + edge.cost;
                    via[edge.head] = id;
                    if (!queued[edge.head]) {
                        queued[edge.head] = true;
                        queue.add(edge.head);
                    }
                }
            }
        }
        if (cost[to] == Long.MAX_VALUE) {
            return 0;
        }
        int added = most;
        for (int node = to; node != from; node = edges.get(via[node] ^ 1).head) {
            added = Math.min(added, edges.get(via[node]).room);
        }
        for (int node = to; node != from; node = edges.get(via[node] ^ 1).head) {
            edges.get(via[node]).room -= added;
            edges.get(via[node] ^ 1).room += added;
        }
        return added;
    }

    private List<Integer> takePath(int from, int to) {
        List<Integer> labels = new ArrayList<>();
        for (int node = from; node != to; ) {
            int id = leaving.get(node).stream()
                    .filter(e -> e % 2 == 0 && edges.get(e + 1).room > 0)
                    .findFirst()
                    .orElseThrow();
            edges.get(id + 1).room--;
            if (edges.get(id).label >= 0) {
                labels.add(edges.get(id).label);
            }
            node = edges.get(id).head;
        }
        return List.copyOf(labels);
    }
}
