package org.bxor.network.internal.store;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.bxor.BitMatrix;
import org.bxor.internal.matrix.MatrixRows;
import org.bxor.network.Coding;
import org.bxor.network.Hop;
import org.bxor.network.Network;
import org.bxor.network.Secrecy;
import org.bxor.network.internal.code.VerifiedPlan;
import org.bxor.network.internal.graph.Speed;
import org.jspecify.annotations.Nullable;

/** A plan as JSON. Everything in it counts from 1. */
public final class PlanWriter {
    static final String FORMAT = "bxor-plan";

    private static final Gson GSON = new Gson();

    private PlanWriter() {}

    public static JsonObject json(VerifiedPlan plan) {
        IdentityHashMap<Hop, Integer> numbers = new IdentityHashMap<>();
        plan.hops().forEach(hop -> numbers.put(hop, numbers.size() + 1));
        JsonObject paths = new JsonObject();
        plan.sinks()
                .forEach(sink -> paths.add(
                        sink,
                        array(
                                plan.paths(sink),
                                path -> GSON.toJsonTree(
                                        path.stream().map(numbers::get).toList()))));
        Secrecy<Integer> links = plan.linkSecrecy();
        Secrecy<String> relays = plan.relaySecrecy();
        Network network = plan.network();
        // Only what a reader of version 1 would pass over in silence calls for version 2.
        boolean isNew = plan.spare() > 0
                || plan.unit() != 1
                || network.hasBitRates()
                || IntStream.range(0, network.links().size())
                        .anyMatch(link ->
                                network.speed(link) != network.links().get(link).capacity());
        JsonObject json = object(
                "format",
                FORMAT,
                "version",
                isNew ? 2 : 1,
                "source",
                plan.source(),
                "sinks",
                plan.sinks(),
                "maxflow",
                plan.flows().bySink(),
                "rate",
                plan.schedule().rate(),
                "phases",
                plan.schedule().phases(),
                "packets",
                plan.packets(),
                "coding",
                name(plan.schedule().coding()),
                "linksToExpose",
                fewest(links),
                "relaysToExpose",
                fewest(relays),
                "audit",
                object("links", audit(links, fromOne(links.example())), "relays", audit(relays, relays.example())),
                "bottleneck",
                object(
                        "sink",
                        plan.flows().bottleneck().sink(),
                        "cut",
                        fromOne(plan.flows().bottleneck().links())),
                "unit",
                Speed.decimal(plan.unit()),
                "spare",
                plan.spare(),
                "seed",
                plan.terms().seed(),
                "notes",
                plan.terms().notes(),
                "links",
                array(plan.hops(), PlanWriter::hop),
                "paths",
                paths,
                "network",
                network(network));
        if (isNew) {
            addVersion2(json, plan);
        }
        return json;
    }

    private static void addVersion2(JsonObject json, VerifiedPlan plan) {
        json.addProperty("throughput", Speed.decimal(plan.throughput()));
        json.addProperty("bound", Speed.decimal(plan.bound()));
        if (plan.spare() > 0) {
            json.addProperty("checkedSpare", plan.checkedSpare());
            json.add("vitalRelays", GSON.toJsonTree(plan.vitalRelays()));
        }
        JsonObject network = json.getAsJsonObject("network");
        network.addProperty("bitRates", plan.network().hasBitRates());
        JsonArray links = network.getAsJsonArray("links");
        for (int link = 0; link < links.size(); link++) {
            links.get(link)
                    .getAsJsonObject()
                    .addProperty("speed", Speed.decimal(plan.network().speed(link)));
        }
    }

    static String name(Coding coding) {
        return coding.name().toLowerCase(Locale.ROOT);
    }

    private static @Nullable Integer fewest(Secrecy<?> secrecy) {
        return secrecy.fewest().isPresent() ? secrecy.fewest().getAsInt() : null;
    }

    private static JsonObject audit(Secrecy<?> secrecy, List<?> example) {
        return object("exact", secrecy.isExact(), "safe", secrecy.safe(), "example", example);
    }

    private static JsonObject hop(Hop hop) {
        return object(
                "from",
                hop.from(),
                "to",
                hop.to(),
                "link",
                hop.link() + 1,
                "carries",
                matrix(hop.carries()),
                "inputs",
                fromOne(hop.inputs()),
                "step",
                matrix(hop.step()));
    }

    private static JsonObject network(Network network) {
        return object(
                "nodes",
                array(
                        network.nodes(),
                        node -> object(
                                "name", node, "address", network.address(node).orElse(null))),
                "links",
                array(
                        network.links(),
                        link -> object(
                                "from",
                                link.from(),
                                "to",
                                link.to(),
                                "capacity",
                                link.capacity(),
                                "twoWay",
                                link.twoWay(),
                                "local",
                                link.local(),
                                "remote",
                                link.remote())));
    }

    private static JsonArray matrix(BitMatrix matrix) {
        return array(
                MatrixRows.of(matrix),
                row -> GSON.toJsonTree(row.stream().map(column -> column + 1).toArray()));
    }

    private static List<Integer> fromOne(List<Integer> indexes) {
        return indexes.stream().map(index -> index + 1).toList();
    }

    private static <T> JsonArray array(List<T> items, Function<T, JsonElement> convert) {
        JsonArray array = new JsonArray();
        items.forEach(item -> array.add(convert.apply(item)));
        return array;
    }

    private static JsonObject object(@Nullable Object... namesAndValues) {
        JsonObject object = new JsonObject();
        for (int i = 0; i < namesAndValues.length; i += 2) {
            Object value = namesAndValues[i + 1];
            object.add(
                    String.valueOf(namesAndValues[i]),
                    value instanceof JsonElement element ? element : GSON.toJsonTree(value));
        }
        return object;
    }
}
