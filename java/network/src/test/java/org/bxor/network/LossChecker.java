package org.bxor.network;

import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs a plan's JSON with links that deliver zeros. It shares no code with the planner, and does everything the slow way. */
final class LossChecker {
    private final JsonObject plan;
    private final List<JsonObject> links;

    LossChecker(String json) {
        plan = JsonParser.parseString(json).getAsJsonObject();
        links = objects(plan.getAsJsonObject("network").get("links"));
    }

    private static List<JsonObject> objects(JsonElement array) {
        return array.getAsJsonArray().asList().stream()
                .map(JsonElement::getAsJsonObject)
                .toList();
    }

    /** Every set of at most so many links, counted from 1. */
    List<Set<Integer>> losses(int most) {
        List<Set<Integer>> losses = new ArrayList<>(List.of(Set.of()));
        for (int link = 1; link <= links.size(); link++) {
            for (Set<Integer> smaller : List.copyOf(losses)) {
                if (smaller.size() < most) {
                    losses.add(Stream.concat(smaller.stream(), Stream.of(link)).collect(toSet()));
                }
            }
        }
        return losses;
    }

    /** The sinks that lack full rank when the hops that match deliver zeros. */
    List<String> failing(Predicate<JsonObject> isSilent) {
        int packets = plan.get("packets").getAsInt();
        List<List<BigInteger>> carried = new ArrayList<>();
        Map<String, Map<Integer, BigInteger>> bases = new HashMap<>();
        for (JsonObject hop : objects(plan.get("links"))) {
            List<BigInteger> held = hop.getAsJsonArray("inputs").isEmpty()
                    ? IntStream.range(0, packets)
                            .mapToObj(BigInteger.ONE::shiftLeft)
                            .toList()
                    : hop.getAsJsonArray("inputs").asList().stream()
                            .flatMap(input -> carried.get(input.getAsInt() - 1).stream())
                            .toList();
            List<BigInteger> rows = new ArrayList<>();
            Map<Integer, BigInteger> basis = bases.computeIfAbsent(hop.get("to").getAsString(), _ -> new HashMap<>());
            for (JsonElement terms : hop.getAsJsonArray("step")) {
                BigInteger row = BigInteger.ZERO;
                for (JsonElement term : isSilent.test(hop)
                        ? List.<JsonElement>of()
                        : terms.getAsJsonArray().asList()) {
                    row = row.xor(held.get(term.getAsInt() - 1));
                }
                rows.add(row);
                while (row.signum() != 0 && basis.putIfAbsent(row.bitLength(), row) != null) {
                    row = row.xor(basis.get(row.bitLength()));
                }
            }
            assertThat(rows.size()
                            / plan.get("phases").getAsDouble()
                            * plan.get("unit").getAsDouble())
                    .isLessThanOrEqualTo(speedOf(links.get(hop.get("link").getAsInt() - 1)) * (1 + 1e-12));
            carried.add(rows);
        }
        return sinks().stream().filter(sink -> bases.get(sink).size() < packets).toList();
    }

    private List<String> sinks() {
        return plan.getAsJsonArray("sinks").asList().stream()
                .map(JsonElement::getAsString)
                .toList();
    }

    private static double speedOf(JsonObject link) {
        return link.get(link.has("speed") ? "speed" : "capacity").getAsDouble();
    }

    void assertOutlives(int most) {
        for (Set<Integer> lost : losses(most)) {
            assertThat(failing(hop -> lost.contains(hop.get("link").getAsInt())))
                    .as("without the links %s", lost)
                    .isEmpty();
        }
    }

    /** The least that any cut has left without its fastest links, with each speed rounded as given. It tries every cut. */
    double leastCut(int lost, DoubleUnaryOperator rounding) {
        List<String> nodes = objects(plan.getAsJsonObject("network").get("nodes")).stream()
                .map(node -> node.get("name").getAsString())
                .toList();
        int sinks = sinks().stream().mapToInt(sink -> 1 << nodes.indexOf(sink)).sum();
        int source = 1 << nodes.indexOf(plan.get("source").getAsString());
        int[] from = links.stream()
                .mapToInt(link -> 1 << nodes.indexOf(link.get("from").getAsString()))
                .toArray();
        int[] to = links.stream()
                .mapToInt(link -> 1 << nodes.indexOf(link.get("to").getAsString()))
                .toArray();
        return IntStream.range(0, 1 << nodes.size())
                .filter(near -> (near & source) != 0 && (near & sinks) != sinks)
                .mapToDouble(near -> -IntStream.range(0, links.size())
                        .filter(link -> ((near & from[link]) != 0) != ((near & to[link]) != 0))
                        .filter(link -> (near & from[link]) != 0
                                || links.get(link).get("twoWay").getAsBoolean())
                        .mapToDouble(link -> -rounding.applyAsDouble(speedOf(links.get(link))))
                        .sorted()
                        .skip(lost)
                        .sum())
                .min()
                .orElseThrow();
    }
}
