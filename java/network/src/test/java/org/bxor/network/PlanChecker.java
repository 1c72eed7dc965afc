package org.bxor.network;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks a plan from its JSON alone. It shares no code with the planner, and does everything the slow way. */
final class PlanChecker {
    private final JsonObject plan;
    private final List<JsonObject> links;
    private final List<JsonObject> hops;
    private final String source;
    private final List<String> sinks;
    private final int packets;

    PlanChecker(String json) {
        plan = JsonParser.parseString(json).getAsJsonObject();
        links = list(plan.getAsJsonObject("network").get("links"), JsonElement::getAsJsonObject);
        hops = list(plan.get("links"), JsonElement::getAsJsonObject);
        source = text(plan, "source");
        sinks = list(plan.get("sinks"), JsonElement::getAsString);
        packets = number(plan, "packets");
    }

    private static <T> List<T> list(JsonElement array, Function<JsonElement, T> convert) {
        return array.getAsJsonArray().asList().stream().map(convert).toList();
    }

    private static String text(JsonObject object, String field) {
        return object.get(field).getAsString();
    }

    private static int number(JsonObject object, String field) {
        return object.get(field).getAsInt();
    }

    private static List<BigInteger> carried(Stream<JsonObject> hops) {
        return hops.flatMap(hop -> list(
                        hop.get("carries"),
                        row -> list(row, packet -> BigInteger.ONE.shiftLeft(packet.getAsInt() - 1)).stream()
                                .reduce(BigInteger.ZERO, BigInteger::xor))
                        .stream())
                .toList();
    }

    private static BigInteger reduce(List<BigInteger> basis, BigInteger vector) {
        BigInteger rest = vector;
        for (BigInteger row : basis) {
            rest = rest.min(rest.xor(row));
        }
        return rest;
    }

    private static List<BigInteger> basis(List<BigInteger> rows) {
        List<BigInteger> basis = new ArrayList<>();
        rows.stream()
                .map(row -> reduce(basis, row))
                .filter(rest -> rest.signum() != 0)
                .forEachOrdered(basis::add);
        return basis;
    }

    private boolean exposes(List<BigInteger> rows) {
        List<BigInteger> basis = basis(rows);
        return IntStream.range(0, packets)
                .anyMatch(packet ->
                        reduce(basis, BigInteger.ONE.shiftLeft(packet)).signum() == 0);
    }

    /** Returns the smallest max-flow. */
    int check() {
        assertThat(packets).isEqualTo(number(plan, "rate") * number(plan, "phases"));
        checkHops();
        checkCoding();
        checkAudit("links", hops.stream().collect(Collectors.groupingBy(hop -> text(hop, "link"))));
        checkAudit(
                "relays",
                hops.stream()
                        .filter(hop -> !sinks.contains(text(hop, "to")))
                        .collect(Collectors.groupingBy(hop -> text(hop, "to"))));
        for (String sink : sinks) {
            assertThat(number(plan.getAsJsonObject("maxflow"), sink)).isEqualTo(maxFlow(sink, List.of()));
            checkPaths(sink);
        }
        int bound =
                sinks.stream().mapToInt(sink -> maxFlow(sink, List.of())).min().orElseThrow();
        List<Integer> cut = list(plan.getAsJsonObject("bottleneck").get("cut"), link -> link.getAsInt() - 1);
        assertThat(cut.stream()
                        .mapToInt(link -> number(links.get(link), "capacity"))
                        .sum())
                .isEqualTo(bound);
        assertThat(maxFlow(text(plan.getAsJsonObject("bottleneck"), "sink"), cut))
                .isZero();
        return bound;
    }

    private void checkHops() {
        assertThat(hops.stream().map(hop -> text(hop, "link") + " from " + text(hop, "from")))
                .doesNotHaveDuplicates();
        for (int index = 0; index < hops.size(); index++) {
            JsonObject hop = hops.get(index);
            JsonObject link = links.get(number(hop, "link") - 1);
            List<String> ends = List.of(text(link, "from"), text(link, "to"));
            assertThat(List.of(text(hop, "from"), text(hop, "to")))
                    .isIn(ends, link.get("twoWay").getAsBoolean() ? ends.reversed() : ends);
            assertThat(carried(Stream.of(hop)))
                    .hasSizeLessThanOrEqualTo(number(link, "capacity") * number(plan, "phases"));
            List<BigInteger> held = basis(carried(hops.subList(0, index).stream()
                    .filter(earlier -> text(earlier, "to").equals(text(hop, "from")))));
            assertThat(text(hop, "from").equals(source)
                            || carried(Stream.of(hop)).stream()
                                    .allMatch(row -> reduce(held, row).signum() == 0))
                    .isTrue();
        }
        sinks.forEach(sink -> assertThat(basis(
                        carried(hops.stream().filter(hop -> text(hop, "to").equals(sink)))))
                .hasSize(packets));
    }

    private void checkCoding() {
        boolean relaysCopy = hops.stream()
                .filter(hop -> !text(hop, "from").equals(source))
                .allMatch(hop -> carried(
                                hops.stream().filter(other -> text(other, "to").equals(text(hop, "from"))))
                        .containsAll(carried(Stream.of(hop))));
        if (!text(plan, "coding").equals("relay")) {
            assertThat(relaysCopy).isTrue();
            assertThat(Set.copyOf(carried(hops.stream())).size() == packets)
                    .isEqualTo(text(plan, "coding").equals("forward"));
        }
    }

    private void checkPaths(String sink) {
        List<List<JsonObject>> paths =
                list(plan.getAsJsonObject("paths").get(sink), path -> list(path, hop -> hops.get(hop.getAsInt() - 1)));
        assertThat(paths).hasSize(number(plan, "rate"));
        for (List<JsonObject> path : paths) {
            assertThat(Stream.concat(path.stream().map(hop -> text(hop, "from")), Stream.of(sink)))
                    .containsExactlyElementsOf(Stream.concat(
                                    Stream.of(source), path.stream().map(hop -> text(hop, "to")))
                            .toList());
        }
        paths.stream()
                .flatMap(List::stream)
                .collect(Collectors.groupingBy(hop -> hop, Collectors.counting()))
                .forEach((hop, uses) ->
                        assertThat(uses).isLessThanOrEqualTo(number(links.get(number(hop, "link") - 1), "capacity")));
    }

    private void checkAudit(String kind, Map<String, List<JsonObject>> groups) {
        JsonObject audit = plan.getAsJsonObject("audit").getAsJsonObject(kind);
        List<String> example = list(audit.get("example"), JsonElement::getAsString);
        List<List<BigInteger>> distinct = groups.values().stream()
                .map(group -> carried(group.stream()))
                .distinct()
                .toList();
        if (example.isEmpty()) {
            assertThat(exposes(distinct.stream().flatMap(List::stream).toList()))
                    .isFalse();
            return;
        }
        assertThat(number(plan, kind + "ToExpose")).isEqualTo(example.size());
        assertThat(exposes(carried(example.stream().flatMap(name -> groups.get(name).stream()))))
                .isTrue();
        assertThat(someSetExposes(distinct, List.of(), example.size() - 1)).isFalse();
    }

    private boolean someSetExposes(List<List<BigInteger>> groups, List<BigInteger> held, int more) {
        return more == 0
                ? exposes(held)
                : IntStream.range(0, groups.size())
                        .anyMatch(i -> someSetExposes(
                                groups.subList(i + 1, groups.size()),
                                Stream.concat(held.stream(), groups.get(i).stream())
                                        .toList(),
                                more - 1));
    }

    /** Ford and Fulkerson, a unit at a time, without the links that are cut. */
    private int maxFlow(String sink, List<Integer> cut) {
        Map<List<String>, Integer> room = new HashMap<>();
        IntStream.range(0, links.size())
                .filter(link -> !cut.contains(link))
                .mapToObj(links::get)
                .forEach(link -> {
                    room.merge(List.of(text(link, "from"), text(link, "to")), number(link, "capacity"), Integer::sum);
                    room.merge(
                            List.of(text(link, "to"), text(link, "from")),
                            link.get("twoWay").getAsBoolean() ? number(link, "capacity") : 0,
                            Integer::sum);
                });
        int flow = 0;
        while (push(room, source, sink, new HashSet<>())) {
            flow++;
        }
        return flow;
    }

    private static boolean push(Map<List<String>, Integer> room, String at, String sink, Set<String> seen) {
        if (at.equals(sink) || !seen.add(at)) {
            return at.equals(sink);
        }
        for (List<String> arc : room.keySet()) {
            if (arc.getFirst().equals(at) && room.get(arc) > 0 && push(room, arc.getLast(), sink, seen)) {
                room.merge(arc, -1, Integer::sum);
                room.merge(arc.reversed(), 1, Integer::sum);
                return true;
            }
        }
        return false;
    }
}
