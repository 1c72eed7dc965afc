package org.bxor.network.internal.store;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bxor.BitMatrix;
import org.bxor.internal.text.SavedText;
import org.bxor.network.Hop;
import org.bxor.network.Link;
import org.bxor.network.Network;
import org.bxor.network.Secrecy;
import org.bxor.network.internal.code.InvalidPlanException;
import org.bxor.network.internal.code.PlanTerms;
import org.bxor.network.internal.code.Schedule;
import org.bxor.network.internal.code.VerifiedPlan;
import org.bxor.network.internal.graph.Arcs;
import org.bxor.network.internal.graph.Limits;
import org.bxor.network.internal.graph.Scale;
import org.bxor.network.internal.graph.Speed;
import org.jspecify.annotations.Nullable;

/** Reads a plan's JSON, and believes none of it: the schedule is verified, and each claim is computed again. */
public final class PlanReader {

    private static final int MAX_STEP_COLUMNS = 1 << 16;

    private record PlanJson(
            @Nullable String format,
            int version,
            @Nullable String source,
            @Nullable List<String> sinks,
            @Nullable Map<String, Long> maxflow,
            int rate,
            int phases,
            int packets,
            @Nullable String coding,
            @Nullable Integer linksToExpose,
            @Nullable Integer relaysToExpose,
            @Nullable Double unit,
            int spare,
            long seed,
            @Nullable List<String> notes,
            @Nullable List<HopJson> links,
            @Nullable NetworkJson network) {}

    private record Version(@Nullable String format, int version) {}

    private record HopJson(
            @Nullable String from,
            @Nullable String to,
            int link,
            @Nullable List<int[]> carries,
            @Nullable List<Integer> inputs,
            @Nullable List<int[]> step) {}

    private record NetworkJson(
            @Nullable List<NodeJson> nodes, @Nullable List<LinkJson> links, boolean bitRates) {}

    private record NodeJson(@Nullable String name, @Nullable String address) {}

    private record LinkJson(
            @Nullable String from,
            @Nullable String to,
            int capacity,
            @Nullable Double speed,
            boolean twoWay,
            @Nullable String local,
            @Nullable String remote) {}

    private PlanReader() {}

    public static VerifiedPlan read(InputStream input) throws IOException {
        String text = SavedText.decodeUnicode(SavedText.readBytes(input, Limits.PLAN_BYTES))
                .orElse("");
        Gson gson = new Gson();
        try {
            Version version = text.stripLeading().startsWith("{") ? gson.fromJson(text, Version.class) : null;
            if (version == null || !PlanWriter.FORMAT.equals(version.format)) {
                throw new IOException(
                        "this is not a bxor plan; make one with bxor plan --out, from a network in DOT, GML or GraphML");
            }
            if (version.version != 1 && version.version != 2) {
                throw new IOException("this plan has format version " + version.version + ", which needs a newer bxor");
            }
            return plan(gson.fromJson(text, PlanJson.class));
        } catch (JsonParseException e) {
            Matcher place = Pattern.compile("line \\d+ column \\d+ path \\S*|path \\S*")
                    .matcher(String.valueOf(e.getMessage()));
            throw new IOException(
                    "the plan's JSON is cut short or malformed" + (place.find() ? " at " + place.group() : ""), e);
        } catch (InvalidPlanException | IllegalArgumentException e) {
            throw new IOException("the plan is not valid: " + e.getMessage(), e);
        }
    }

    private static VerifiedPlan plan(PlanJson json) {
        check(
                json.rate >= 1
                        && json.rate <= Limits.RATE
                        && json.phases >= 1
                        && json.packets <= Limits.PACKETS
                        && json.packets == (long) json.rate * json.phases,
                "rate, phases and packets");
        Network network = network(given(json.network, "network"));
        double unit = Objects.requireNonNullElse(json.unit, 1.0);
        check(unit > 0 && Double.isFinite(unit) && (json.version > 1 || unit == 1), "unit");
        check(json.spare >= 0 && json.spare <= (json.version > 1 ? Limits.SPARE : 0), "spare");
        check(
                Arrays.equals(
                        Scale.capacities(network, unit),
                        network.links().stream().mapToLong(Link::capacity).toArray()),
                "unit and speeds");
        Arcs arcs = new Arcs(network, given(json.source, "source"));
        List<Integer> sinks =
                all(json.sinks, "sinks").stream().map(arcs::number).toList();
        Limits.check(sinks.size(), Limits.SINKS, "sinks");
        List<Hop> hops = new ArrayList<>();
        all(json.links, "links").forEach(hop -> hops.add(hop(hop, hops, json.packets, arcs)));
        Schedule schedule = new Schedule(arcs, sinks, json.rate, json.phases, hops);
        VerifiedPlan plan =
                new VerifiedPlan(schedule, new PlanTerms(unit, json.spare, json.seed, all(json.notes, "notes")));
        check(plan.flows().bySink().equals(json.maxflow), "maxflow");
        check(PlanWriter.name(plan.schedule().coding()).equals(json.coding), "coding");
        check(json.linksToExpose == null || allows(plan.linkSecrecy(), json.linksToExpose), "linksToExpose");
        check(json.relaysToExpose == null || allows(plan.relaySecrecy(), json.relaysToExpose), "relaysToExpose");
        return plan;
    }

    /** Another release may audit further or less far, so a claim is refused only where it is disproved. */
    private static boolean allows(Secrecy<?> secrecy, int claimed) {
        return claimed > secrecy.safe() && claimed <= secrecy.example().size();
    }

    private static Network network(NetworkJson json) {
        Network.Builder network = Network.builder();
        for (NodeJson node : all(json.nodes, "nodes")) {
            String name = given(node.name, "name");
            network.node(name);
            if (node.address != null) {
                network.node(name, node.address);
            }
        }
        all(json.links, "links")
                .forEach(link -> network.link(
                        new Link(
                                given(link.from, "from"),
                                given(link.to, "to"),
                                link.capacity,
                                link.twoWay,
                                link.local,
                                link.remote),
                        new Speed(link.speed == null ? link.capacity : link.speed, json.bitRates).exactly()));
        return network.build();
    }

    private static Hop hop(HopJson json, List<Hop> earlier, int packets, Arcs arcs) {
        List<Integer> inputs =
                all(json.inputs, "inputs").stream().map(input -> input - 1).toList();
        check(
                inputs.stream().allMatch(input -> input >= 0 && input < earlier.size())
                        && Set.copyOf(inputs).size() == inputs.size(),
                "inputs");
        int columns = inputs.isEmpty()
                ? packets
                : inputs.stream()
                        .mapToInt(input -> earlier.get(input).carries().rows())
                        .sum();
        check(columns <= MAX_STEP_COLUMNS, "inputs");
        String from = arcs.name(arcs.number(given(json.from, "from")));
        String to = arcs.name(arcs.number(given(json.to, "to")));
        return new Hop(
                json.link - 1,
                from,
                to,
                inputs,
                matrix(json.step, packets, columns, "step"),
                matrix(json.carries, packets, packets, "carries"));
    }

    private static BitMatrix matrix(@Nullable List<int[]> json, int mostRows, int columns, String field) {
        List<int[]> combinations = all(json, field);
        check(!combinations.isEmpty() && combinations.size() <= mostRows, field);
        List<BitSet> rows = new ArrayList<>();
        for (int[] combination : combinations) {
            check(combination.length > 0, field);
            BitSet row = new BitSet();
            for (int packet : combination) {
                check(packet > row.length() && packet <= columns, field);
                row.set(packet - 1);
            }
            rows.add(row);
        }
        return BitMatrix.of(columns, rows);
    }

    private static <T> T given(@Nullable T value, String field) {
        if (value == null) {
            throw new InvalidPlanException("\"" + field + "\" is missing");
        }
        return value;
    }

    private static <T> List<T> all(@Nullable List<T> values, String field) {
        return given(values, field).stream().map(value -> given(value, field)).toList();
    }

    private static void check(boolean holds, String field) {
        if (!holds) {
            throw new InvalidPlanException("its " + field + " cannot be right");
        }
    }
}
