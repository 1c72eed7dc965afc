package org.bxor.network.internal.route;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.bxor.internal.matrix.GaloisField;
import org.bxor.network.internal.graph.Arcs;
import org.bxor.network.internal.graph.Precedence;

/**
 * A routing in which relays only copy. Each lane has a colour that its tail already has, and each sink gets as many
 * different colours as the rate. With just that many colours they are the code's paths; with more they are symbols of
 * a Reed–Solomon code, of which any that many are independent.
 */
final class Colouring implements Routing {
    private record Copy(Arcs.Arc arc, int colour, int input) {}

    private static final int FROM_SOURCE = -1;

    private final Arcs arcs;
    private final int rate;
    private final List<Copy> copies = new ArrayList<>();
    private final List<CopyPathSearch.Holding> holdings = new ArrayList<>();
    private final List<Set<Integer>> coloursOfSinks = new ArrayList<>();
    private final Precedence precedence = new Precedence();
    private final int[] spare;

    Colouring(Arcs arcs, int rate, int colours) {
        this.arcs = arcs;
        this.rate = rate;
        spare = arcs.all().stream().mapToInt(Arcs.Arc::capacity).toArray();
        for (int colour = 0; colour < colours; colour++) {
            holdings.add(new CopyPathSearch.Holding(arcs.source(), colour, FROM_SOURCE));
        }
    }

    /** Adds a sink over spare capacity, if that is possible. Ties are broken at random. */
    boolean serve(int sink, Random random) {
        Collections.shuffle(holdings, random);
        Optional<List<CopyPathSearch.CopyPath>> copyPaths =
                CopyPathSearch.find(arcs, spare, holdings, kinds -> kind -> !kinds.contains(kind), sink, rate);
        copyPaths.ifPresent(this::addSink);
        return copyPaths.isPresent();
    }

    /** Adds a sink whose paths from the source are known, one for each colour. They share what is already there. */
    void serve(Map<Integer, List<Arcs.Arc>> pathsByColour) {
        addSink(pathsByColour.entrySet().stream()
                .map(entry -> {
                    List<Arcs.Arc> path = entry.getValue();
                    for (int start = path.size(); ; start--) {
                        int node =
                                start == 0 ? arcs.source() : path.get(start - 1).head();
                        Optional<CopyPathSearch.Holding> held = holdings.stream()
                                .filter(holding -> holding.node() == node && holding.kind() == entry.getKey())
                                .findFirst();
                        if (held.isPresent()) {
                            return new CopyPathSearch.CopyPath(held.get(), path.subList(start, path.size()));
                        }
                    }
                })
                .toList());
    }

    private void addSink(List<CopyPathSearch.CopyPath> copyPaths) {
        for (CopyPathSearch.CopyPath copyPath : copyPaths) {
            int input = copyPath.holding().lane();
            for (Arcs.Arc arc : copyPath.path()) {
                precedence.addPath(
                        input == FROM_SOURCE
                                ? List.of(arc.id())
                                : List.of(copies.get(input).arc.id(), arc.id()));
                copies.add(new Copy(arc, copyPath.holding().kind(), input));
                input = copies.size() - 1;
                holdings.add(new CopyPathSearch.Holding(
                        arc.head(), copyPath.holding().kind(), input));
                spare[arc.id()]--;
            }
        }
        coloursOfSinks.add(
                copyPaths.stream().map(copyPath -> copyPath.holding().kind()).collect(toSet()));
    }

    /** Two colours can chase each other round a ring of wide links, and then no link could be sent first. */
    boolean isOrdered() {
        return precedence.order().isPresent();
    }

    /** Gives one number to colours that no sink needs together. Fewer colours make for a smaller field. */
    private Map<Integer, Integer> merged() {
        Map<Integer, Integer> merged = new TreeMap<>();
        copies.stream().map(Copy::colour).distinct().sorted().forEach(colour -> {
            BitSet taken = new BitSet();
            coloursOfSinks.stream()
                    .filter(needed -> needed.contains(colour))
                    .flatMap(Set::stream)
                    .map(merged::get)
                    .filter(Objects::nonNull)
                    .forEach(taken::set);
            merged.put(colour, taken.nextClearBit(0));
        });
        return merged;
    }

    @Override
    public Optional<List<Lane>> over(GaloisField field) {
        return over(field, rate);
    }

    /** With fewer source symbols than the rate, a sink can do without its other colours. */
    Optional<List<Lane>> over(GaloisField field, int symbols) {
        Map<Integer, Integer> merged = merged();
        if (!Lane.hasRoomFor(Set.copyOf(merged.values()).size(), symbols, field)) {
            return Optional.empty();
        }
        return Optional.of(copies.stream()
                .map(copy -> new Lane(
                        copy.arc,
                        copy.input == FROM_SOURCE
                                ? Lane.colour(requireNonNull(merged.get(copy.colour)), symbols, field)
                                : Map.of(symbols + copy.input, 1)))
                .toList());
    }
}
