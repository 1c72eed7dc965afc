package org.bxor.network.internal.read;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bxor.internal.text.Printable;
import org.bxor.network.Link;
import org.bxor.network.internal.graph.Limits;
import org.bxor.network.internal.graph.Speed;

/** Nodes and edges with their attributes, as any format gives them, and what those mean for a network. */
final class ImportedGraph {
    private static final Set<String> OF_NAMES_AND_ADDRESSES = Set.of("label", "name", "address", "local", "remote");

    static final String NUMBER =
            "(?U)\\s*[-+\u2212]?(?:(?:\\d++[.,]?\\d*+|\\.\\d+)(?:[eE][-+]?\\d+)?|0[xX]\\p{XDigit}+)\\s*";

    record Edge(String from, String to, Map<String, String> attributes) {}

    private final Map<String, Map<String, String>> nodes = new LinkedHashMap<>();
    private final List<Edge> edges = new ArrayList<>();
    private boolean directed;
    private Pattern meaninglessId = Pattern.compile(NUMBER);

    private final SpeedAttribute speed;
    private final Set<String> known;
    private final int mostKnown;

    ImportedGraph(SpeedAttribute speed) {
        this.speed = speed;
        known = Stream.of(
                        OF_NAMES_AND_ADDRESSES.stream(),
                        ArrowEnds.KEYS.stream(),
                        LayoutOnly.KEYS.stream(),
                        speed.keys())
                .flatMap(keys -> keys)
                .collect(Collectors.toCollection(HashSet::new));
        mostKnown = known.size() + 16;
    }

    void setDirected(boolean directed) {
        this.directed = directed;
    }

    /** Widens the ids that give way to labels. */
    void setMeaninglessId(Pattern pattern) {
        meaninglessId = pattern;
    }

    boolean hasNode(String id) {
        return nodes.containsKey(id);
    }

    Map<String, String> node(String id) {
        Map<String, String> attributes = nodes.computeIfAbsent(id, unused -> new HashMap<>());
        Limits.check(nodes.size(), Limits.NODES, "nodes");
        return attributes;
    }

    Map<String, String> addEdge(String from, String to) {
        edges.add(new Edge(from, to, new HashMap<>()));
        Limits.check(edges.size(), Limits.LINKS, "links");
        return edges.get(edges.size() - 1).attributes;
    }

    static String key(String name) {
        return name.strip().toLowerCase(Locale.ROOT);
    }

    /** Whether an attribute means something here, or may be meant as a speed. */
    boolean isWanted(String name, String value) {
        // A file may give every link thousands of defaults, so only a few unknown names are kept.
        if (known.size() < mostKnown && SpeedAttribute.looksLikeSpeed(name, value)) {
            known.add(key(name));
        }
        return known.contains(key(name));
    }

    /** Keeps an attribute if it means something here. An empty value unsets it, and so does igraph's word for none. */
    void put(Map<String, String> attributes, String name, String value) {
        if (isWanted(name, value)) {
            attributes.compute(
                    key(name),
                    (unused, unused2) -> value.isBlank() || value.strip().equals("NaN") ? null : value.strip());
        }
    }

    /** Returns the name of each node by its id. */
    Map<String, String> addTo(NetworkCollector network, Consumer<String> notes) {
        if (nodes.isEmpty()) {
            throw new IllegalArgumentException("the network has no nodes");
        }
        Set<String> linked =
                edges.stream().flatMap(edge -> Stream.of(edge.from, edge.to)).collect(Collectors.toSet());
        nodes.entrySet().removeIf(node -> LayoutOnly.isNoNode(node.getValue()) && !linked.contains(node.getKey()));
        Map<String, String> names = names();
        names.forEach((id, name) -> network.node(name, node(id).get("address")));
        List<String> speeds = speed.speeds(edges, link -> nameOf(edges.get(link), names), notes);
        for (int link = 0; link < edges.size(); link++) {
            Edge edge = edges.get(link);
            String from = names.get(edge.from);
            String to = names.get(edge.to);
            if (from == null || to == null) {
                throw new IllegalArgumentException("the link from %s to %s ends at a node that is not declared"
                        .formatted(Printable.quoted(edge.from), Printable.quoted(edge.to)));
            }
            ArrowEnds arrows = ArrowEnds.of(edge.attributes, directed);
            network.link(
                    new Link(
                            arrows.leadsBack() ? to : from,
                            arrows.leadsBack() ? from : to,
                            (int) Math.min(
                                    Limits.CAPACITY,
                                    Math.ceil(Speed.parse(speeds.get(link)).value())),
                            arrows.leadsBothWays(),
                            edge.attributes.get("local"),
                            edge.attributes.get("remote")),
                    speeds.get(link));
        }
        noteUnseen(names, notes);
        return names;
    }

    /** They stay links, since only the file's author knows whether they are. */
    private void noteUnseen(Map<String, String> names, Consumer<String> notes) {
        for (int link = 0; link < edges.size(); link++) {
            Edge edge = edges.get(link);
            boolean hasNoLine = LayoutOnly.hasNoLine(edge.attributes);
            if (hasNoLine || LayoutOnly.isNoNode(node(edge.from)) || LayoutOnly.isNoNode(node(edge.to))) {
                notes.accept(
                        nameOf(edge, names) + (hasNoLine ? " is invisible" : " ends at an invisible node or a group")
                                + " in the drawing, but is planned; if it only arranges the picture, use --avoid '#"
                                + (link + 1) + "'");
            }
        }
    }

    private static String nameOf(Edge edge, Map<String, String> names) {
        return "the link from %s to %s"
                .formatted(
                        Printable.quoted(names.getOrDefault(edge.from, edge.from)),
                        Printable.quoted(names.getOrDefault(edge.to, edge.to)));
    }

    /** A label that several nodes want gets each one's id added. */
    private Map<String, String> names() {
        Map<String, String> names = new LinkedHashMap<>();
        nodes.forEach((id, attributes) -> names.put(
                id,
                meaninglessId.matcher(id).matches()
                        ? attributes
                                .getOrDefault("label", attributes.getOrDefault("name", id))
                                .replaceAll("\\s+", " ")
                        : id));
        Map<String, Long> wanted =
                names.values().stream().collect(Collectors.groupingBy(name -> name, Collectors.counting()));
        Set<String> taken = new HashSet<>(wanted.keySet());
        names.replaceAll((id, name) -> {
            String unique = name;
            while (wanted.getOrDefault(name, 0L) > 1 && !name.equals(id) && !taken.add(unique)) {
                unique += "#" + id;
            }
            return unique;
        });
        return names;
    }
}
