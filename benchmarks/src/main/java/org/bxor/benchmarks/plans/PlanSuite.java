package org.bxor.benchmarks.plans;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.bxor.benchmarks.harness.ScratchFolder;
import org.bxor.benchmarks.report.CsvTable;
import org.bxor.benchmarks.report.Figure;
import org.bxor.benchmarks.report.Section;

/** The time and memory that the plan command takes on large networks, start-up included. */
public final class PlanSuite {
    private PlanSuite() {}

    public static void run(Section section) throws IOException, InterruptedException {
        try (ScratchFolder scratch = new ScratchFolder(section)) {
            CsvTable table = section.csv(
                    "plans",
                    "network",
                    "links",
                    "spares",
                    "rate",
                    "coding",
                    "links to expose",
                    "seconds",
                    "resident MiB");
            Cost most = new Cost(0, 0);
            for (int nodes : new int[] {100, 1000}) {
                int sinks = nodes == 100 ? 10 : 50;
                for (String kind : List.of("two-way mesh", "layers", "layers and a butterfly")) {
                    String dot =
                            kind.equals("two-way mesh") ? mesh(nodes) : layers(nodes, sinks, !kind.equals("layers"));
                    Files.writeString(scratch.resolve("network.dot"), dot);
                    String command = "exec \"$BXOR\" plan network.dot --force --out plan.json --source v0 --sinks "
                            + IntStream.range(nodes - sinks, nodes)
                                    .mapToObj(node -> "v" + node)
                                    .collect(joining(","));
                    String name = "%d nodes, %d sinks, %s".formatted(nodes, sinks, kind);
                    for (int spare = 0; spare <= (nodes == 100 ? 0 : 1); spare++) {
                        most = most.max(measure(table, scratch, name, command, spare));
                    }
                }
            }
            section.paragraph(
                    "`bxor plan` takes at most %s s and %s MiB on networks of 1000 nodes and 50 sinks, start-up included."
                            .formatted(Figure.number(most.seconds), Figure.number(most.mebibytes)));
        }
    }

    private record Cost(double seconds, double mebibytes) {
        Cost max(Cost other) {
            return new Cost(Math.max(seconds, other.seconds), Math.max(mebibytes, other.mebibytes));
        }
    }

    private static Cost measure(CsvTable table, ScratchFolder scratch, String name, String planning, int spare)
            throws IOException, InterruptedException {
        String command = planning + " --spare " + spare;
        double seconds = scratch.seconds(3, new ScratchFolder.Timed("true", command))[0];
        String plan = Files.readString(scratch.resolve("plan.json"));
        double mebibytes = scratch.peakMebibytes(command);
        table.row(
                name,
                Files.readString(scratch.resolve("network.dot")).lines().count() - 2,
                spare,
                field(plan, "rate"),
                field(plan, "coding"),
                field(plan, "linksToExpose"),
                seconds,
                mebibytes);
        return new Cost(seconds, mebibytes);
    }

    private static String field(String json, String name) {
        return Pattern.compile("\"" + name + "\":\"?(\\w+)")
                .matcher(json)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    /** A ring, and a chord from each node to a random other. */
    private static String mesh(int nodes) {
        Random random = new Random(1);
        return IntStream.range(0, nodes)
                .mapToObj(node ->
                        "v%d -- v%d\nv%d -- v%d\n".formatted(node, (node + 1) % nodes, node, random.nextInt(nodes)))
                .collect(joining("", "graph {\n", "}\n"));
    }

    /**
     * The source feeds a first layer. Each later relay hangs on two of the layer before, and each sink on four relays. The
     * last two sinks may hang on a butterfly instead, so that every search short of relay coding must fail first.
     */
    private static String layers(int nodes, int sinks, boolean butterfly) {
        int width = 16;
        Random random = new Random(1);
        StringBuilder dot = new StringBuilder("digraph {\n");
        if (butterfly) {
            for (String link : "v0 -> a,v0 -> b,a -> c,b -> c,c -> d,a -> v%1$d,d -> v%1$d,b -> v%2$d,d -> v%2$d"
                    .formatted(nodes - 1, nodes - 2)
                    .split(",", 0)) {
                dot.append(link).append(" [capacity=2]\n");
            }
        }
        for (int node = 1; node < nodes - (butterfly ? 2 : 0); node++) {
            int previousLayer = 1 + ((node - 1) / width - 1) * width;
            IntStream feeders = node <= width
                    ? IntStream.of(0)
                    : node >= nodes - sinks
                            ? random.ints(1, nodes - sinks).distinct().limit(4)
                            : IntStream.of(node - width, previousLayer + random.nextInt(width));
            for (int feeder : feeders.toArray()) {
                dot.append("v%d -> v%d\n".formatted(feeder, node));
            }
        }
        return dot.append("}\n").toString();
    }
}
