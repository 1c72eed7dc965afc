package org.bxor.cli.network;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bxor.Balanced;
import org.bxor.LatinRectangle;
import org.bxor.cli.option.RectangleFile;
import org.bxor.cli.option.RoutingOption;
import org.bxor.cli.terminal.Terminal;
import org.bxor.network.Coding;
import org.bxor.network.Network;
import org.bxor.network.Plan;
import org.bxor.network.Planner;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say how a network file is planned. */
final class NetworkOptions {
    private static final int SNIFFED_BYTES = 256;

    @Option(
            names = "--source",
            paramLabel = "S",
            description = "The node that sends. Default: the one with no incoming link.")
    @Nullable
    String source;

    @Option(
            names = "--sinks",
            paramLabel = "A,B",
            description = "The nodes that receive. Default: those with no outgoing link.")
    List<String> sinks = new ArrayList<>();

    @Option(
            names = "--speed",
            paramLabel = "ATTRIBUTE",
            description = "The link attribute that holds the speeds, or auto for one in common use. Default: capacity.")
    @Nullable
    String speed;

    @Option(
            names = "--avoid",
            paramLabel = "LIST",
            description = "Leave out nodes by name, and links as FROM:TO or #NUMBER.")
    List<String> avoided = new ArrayList<>();

    @Option(
            names = "--spare",
            paramLabel = "K",
            description = "Keep every sink supplied after the loss of any K links. Default: 0.")
    @Nullable
    Integer spare;

    @Option(names = "--forward-only", description = "For relays that cannot code: the best rate found without them.")
    boolean forwardOnly;

    @Option(names = "--seed", paramLabel = "N", description = "Seed of the searches and the code. Default: 0.")
    @Nullable
    Long seed;

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "The file's encoding, if it is not Unicode and declares none.")
    @Nullable
    Charset encoding;

    @Option(
            names = "--from",
            paramLabel = "FILE",
            description =
                    "Use the code of this Latin rectangle, as bxor code reads it. With --weight, its upper K rows.")
    @Nullable
    Path from;

    @Option(
            names = "--weight",
            paramLabel = "K",
            description = "The code's weight; odd. Default: the lightest that hides most.")
    @Nullable
    Integer weight;

    @Option(
            names = "--phases",
            paramLabel = "P",
            description = "The phases of a generation. Default: the fewest that hide most.")
    @Nullable
    Integer phases;

    @Mixin
    RoutingOption routing = new RoutingOption();

    /** Plans a network file, or loads a file that is a plan already. */
    Plan plan(Terminal terminal, Path file) throws IOException {
        LatinRectangle rectangle = from == null
                ? null
                : RectangleFile.read(terminal, from, weight, Balanced.DECODING).rectangle();
        return terminal.read(file, raw -> {
            InputStream input = new BufferedInputStream(raw);
            input.mark(SNIFFED_BYTES);
            boolean isJson = new String(input.readNBytes(SNIFFED_BYTES), ISO_8859_1).matches("(?s)[^!-~]*\\{.*");
            input.reset();
            if (isJson && encoding != null) {
                terminal.warn("--encoding is ignored, since a saved plan is Unicode");
            }
            return isJson ? load(input) : plan(terminal, Network.read(input, encoding, speed), rectangle);
        });
    }

    private Plan load(InputStream input) throws IOException {
        Plan plan = Plan.read(input);
        if (forwardOnly
                || !sinks.isEmpty()
                || !avoided.isEmpty()
                || Stream.of(source, seed, speed, spare, from, weight, phases, routing.paths())
                        .anyMatch(Objects::nonNull)) {
            throw new IllegalArgumentException(
                    "this file is a plan already; --source, --sinks, --speed, --avoid, --spare, --forward-only, --seed, --from, --weight, --phases and --routing need its network file");
        }
        return plan;
    }

    private Plan plan(Terminal terminal, Network network, @Nullable LatinRectangle rectangle) {
        network.notes().forEach(terminal::warn);
        TapList list = new TapList(network);
        Map<Boolean, List<String>> byIsNode = list.items(avoided).stream()
                .collect(Collectors.partitioningBy(item -> network.find(item).isPresent()));
        Planner planner = Planner.of(network)
                .withoutNodes(byIsNode.getOrDefault(true, List.of()))
                .withoutLinks(list.links("--avoid", byIsNode.getOrDefault(false, List.of())))
                .withSpare(spare == null ? 0 : spare)
                .withSinks(items(sinks, name -> network.find(name).isPresent()))
                .withSeed(seed == null ? 0 : seed)
                .withAtMost(forwardOnly ? Coding.SOURCE : Coding.RELAY);
        List<List<Integer>> paths = routing.paths();
        planner = rectangle == null ? planner : planner.withRectangle(rectangle);
        planner = weight == null ? planner : planner.withWeight(weight);
        planner = phases == null ? planner : planner.withPhases(phases);
        planner = paths == null ? planner : planner.withRouting(paths);
        return (source == null ? planner : planner.withSource(source)).plan();
    }

    /** Splits lists at their commas, except where a comma is part of something known, as in "Washington, DC". */
    static List<String> items(List<String> lists, Predicate<String> isKnown) {
        List<String> items = new ArrayList<>();
        for (String list : lists) {
            List<String> parts = List.of(list.split(",", -1));
            for (int start = 0, end; start < parts.size(); start = end) {
                end = Math.min(parts.size(), start + 4);
                while (end > start + 1
                        && !isKnown.test(
                                String.join(",", parts.subList(start, end)).strip())) {
                    end--;
                }
                items.add(String.join(",", parts.subList(start, end)).strip());
            }
        }
        return items;
    }
}
