package org.bxor.network.internal.code;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.bxor.BitMatrix;
import org.bxor.internal.matrix.GaloisField;
import org.bxor.internal.matrix.MatrixRows;
import org.bxor.network.Hop;
import org.bxor.network.internal.graph.Arcs;
import org.bxor.network.internal.graph.Precedence;
import org.bxor.network.internal.graph.Rows;
import org.bxor.network.internal.route.Lane;

/** Packets laid on arcs one at a time, in any order, and then gathered into hops. */
final class HopBuilder {
    /** The packet at a place on an arc. */
    record Slot(int arc, int index) {}

    /** The XOR of some earlier packets, or of some source packets. */
    private record Combination(List<Slot> inputs, BitSet sourcePackets) {}

    private final Arcs arcs;
    private final int packets;
    private final Map<Integer, List<Combination>> combinations = new TreeMap<>();

    HopBuilder(Arcs arcs, int packets) {
        this.arcs = arcs;
        this.packets = packets;
    }

    /** Writes each lane's factors as bit matrices, with the code's paths as the source's symbols. A path may hold several symbols, one after another. */
    static HopBuilder of(Arcs arcs, List<Lane> lanes, GaloisField field, int rate, BitMatrix encoding) {
        int phases = encoding.rows() / rate;
        HopBuilder hopBuilder = new HopBuilder(arcs, encoding.columns());
        List<Slot> slots = new ArrayList<>();
        for (Lane lane : lanes) {
            for (int phase = 0; phase < phases; phase++) {
                List<Slot> inputs = new ArrayList<>();
                BitSet sourcePackets = new BitSet();
                for (var term : lane.factors().entrySet()) {
                    for (int ones = field.matrixRow(term.getValue(), phase % field.bits());
                            ones != 0;
                            ones &= ones - 1) {
                        int packet = term.getKey() * phases
                                + phase
                                - phase % field.bits()
                                + Integer.numberOfTrailingZeros(ones);
                        if (term.getKey() < rate) {
                            sourcePackets.xor(encoding.row(packet));
                        } else {
                            inputs.add(slots.get(packet - rate * phases));
                        }
                    }
                }
                slots.add(hopBuilder.add(lane.arc().id(), inputs, sourcePackets));
            }
        }
        return hopBuilder;
    }

    /** Takes a plan's hops apart again, so that more can be added. */
    static HopBuilder of(Arcs arcs, List<Hop> hops, int packets) {
        HopBuilder hopBuilder = new HopBuilder(arcs, packets);
        List<List<Slot>> slotsOfHops = new ArrayList<>();
        for (Hop hop : hops) {
            int arc = arcs.of(hop).orElseThrow().id();
            List<Slot> held = hop.inputs().stream()
                    .flatMap(input -> slotsOfHops.get(input).stream())
                    .toList();
            slotsOfHops.add(MatrixRows.of(hop.step()).stream()
                    .map(row -> held.isEmpty()
                            ? hopBuilder.add(arc, List.of(), row)
                            : hopBuilder.add(
                                    arc, row.stream().mapToObj(held::get).toList(), new BitSet()))
                    .toList());
        }
        return hopBuilder;
    }

    Slot add(int arc, List<Slot> inputs, BitSet sourcePackets) {
        List<Combination> onArc = combinations.computeIfAbsent(arc, unused -> new ArrayList<>());
        onArc.add(new Combination(inputs, sourcePackets));
        return new Slot(arc, onArc.size() - 1);
    }

    /** Returns nothing if arcs feed each other in a circle. */
    Optional<List<Hop>> hops() {
        Precedence precedence = new Precedence();
        for (int arc : combinations.keySet()) {
            precedence.addPath(List.of(arc));
            feeders(arc).forEach(feeder -> precedence.addPath(List.of(feeder, arc)));
        }
        return precedence.order().map(order -> {
            List<Hop> hops = new ArrayList<>();
            Map<Integer, Integer> hopOfArc = new HashMap<>();
            for (int arc : order) {
                hopOfArc.put(arc, hops.size());
                hops.add(hop(arcs.all().get(arc), hopOfArc, hops));
            }
            return hops;
        });
    }

    private List<Combination> on(int arc) {
        return requireNonNull(combinations.get(arc));
    }

    private List<Integer> feeders(int arc) {
        return on(arc).stream()
                .flatMap(combination -> combination.inputs.stream())
                .map(Slot::arc)
                .distinct()
                .sorted()
                .toList();
    }

    private Hop hop(Arcs.Arc arc, Map<Integer, Integer> hopOfArc, List<Hop> earlier) {
        Map<Integer, Integer> firstColumn = new HashMap<>();
        List<Integer> inputs = new ArrayList<>();
        int columns = 0;
        for (int feeder : feeders(arc.id())) {
            inputs.add(requireNonNull(hopOfArc.get(feeder)));
            firstColumn.put(feeder, columns);
            columns += on(feeder).size();
        }
        List<BitSet> rows = on(arc.id()).stream()
                .map(combination -> {
                    BitSet row = (BitSet) combination.sourcePackets.clone();
                    combination.inputs.forEach(
                            slot -> row.flip(requireNonNull(firstColumn.get(slot.arc)) + slot.index));
                    return row;
                })
                .toList();
        BitMatrix step = BitMatrix.of(inputs.isEmpty() ? packets : columns, rows);
        return new Hop(
                arc.link(),
                arcs.name(arc.tail()),
                arcs.name(arc.head()),
                inputs,
                step,
                Rows.carried(step, inputs, earlier));
    }
}
