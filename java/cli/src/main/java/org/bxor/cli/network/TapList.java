package org.bxor.cli.network;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bxor.internal.text.Printable;
import org.bxor.network.Link;
import org.bxor.network.Network;
import org.bxor.network.internal.graph.NodeLists;

/** Turns what a user lists after --tap or --avoid into links. */
record TapList(Network network) {
    private static final Pattern BETWEEN_ENDS = Pattern.compile("->|--|[:>-]");

    /** Splits lists into their nodes and links. */
    List<String> items(List<String> lists) {
        return NetworkOptions.items(
                lists, item -> network.find(item).isPresent() || !linksOf(item).isEmpty());
    }

    Set<Integer> links(String flag, List<String> items) {
        Set<Integer> links = new TreeSet<>();
        for (String item : items) {
            if (linksOf(item).isEmpty()) {
                throw new IllegalArgumentException(flag + ": " + Printable.quoted(item)
                        + " is no link or linked node; write FROM:TO, #NUMBER or a node's name" + offer(item));
            }
            links.addAll(linksOf(item));
        }
        return links;
    }

    /** Offers names for the first part of an item that is no node. */
    private String offer(String item) {
        return Stream.of(item.split("->|--|:", 0))
                .map(String::strip)
                .filter(name -> !name.startsWith("#") && network.find(name).isEmpty())
                .findFirst()
                .map(name -> "; " + NodeLists.offer(name, network.nodes()))
                .orElse("");
    }

    private List<Integer> linksOf(String item) {
        Optional<String> node = network.find(item);
        if (node.isPresent()) {
            return where(link -> link.from().equals(node.get()) || link.to().equals(node.get()));
        }
        if (item.matches("#\\d{1,9}")) {
            return Stream.of(Integer.parseInt(item.substring(1)) - 1)
                    .filter(link -> link >= 0 && link < network.links().size())
                    .toList();
        }
        // Names may hold the separators too, so every place to cut is tried.
        return BETWEEN_ENDS
                .matcher(item)
                .results()
                .flatMap(cut -> {
                    List<String> ends = Stream.of(item.substring(0, cut.start()), item.substring(cut.end()))
                            .flatMap(end -> network.find(end.strip()).stream())
                            .toList();
                    return where(link -> ends.equals(List.of(link.from(), link.to()))
                                    || (link.twoWay() && ends.equals(List.of(link.to(), link.from()))))
                            .stream();
                })
                .toList();
    }

    private List<Integer> where(Predicate<Link> wanted) {
        return IntStream.range(0, network.links().size())
                .filter(index -> wanted.test(network.links().get(index)))
                .boxed()
                .toList();
    }
}
