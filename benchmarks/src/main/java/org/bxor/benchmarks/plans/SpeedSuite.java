package org.bxor.benchmarks.plans;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.bxor.benchmarks.report.CsvTable;
import org.bxor.benchmarks.report.Figure;
import org.bxor.benchmarks.report.Section;
import org.bxor.network.Link;
import org.bxor.network.Network;
import org.bxor.network.Plan;
import org.bxor.network.Planner;
import org.bxor.network.PlanningException;

/** How near to the exact bound plans come where links have real speeds. */
public final class SpeedSuite {
    /** Names a copy of Geant2012.gml from the Internet Topology Zoo, which is no part of this project. */
    private static final String GEANT = "GEANT2012";

    private static final String[] SPEEDS = {"2M", "34M", "155M", "622M", "1G", "2.5G", "10G", "40G", "100G"};
    private static final int PLANS = 20;

    private SpeedSuite() {}

    public static void run(Section section) throws IOException {
        Map<String, Function<Random, Network>> kinds = new LinkedHashMap<>();
        kinds.put("30 nodes, acyclic", random -> seeded(random, false));
        kinds.put("30 nodes, two-way", random -> seeded(random, true));
        if (System.getenv(GEANT) != null) {
            try (InputStream input = Files.newInputStream(Path.of(System.getenv(GEANT)))) {
                Network geant = Network.read(input, null, "auto");
                kinds.put("Geant2012", _ -> geant);
            }
        }
        CsvTable table =
                section.csv("speeds", "network", "spares", "plans", "mean share of the bound", "least", "most seconds");
        DoubleSummaryStatistics all = new DoubleSummaryStatistics();
        kinds.forEach((name, networks) ->
                IntStream.rangeClosed(0, 1).forEach(spare -> all.combine(measure(table, name, networks, spare))));
        section.paragraph("Of the bound, %d plans reach %s on average, and at least %s."
                .formatted(all.getCount(), Figure.number(all.getAverage()), Figure.number(all.getMin())));
    }

    private static DoubleSummaryStatistics measure(
            CsvTable table, String name, Function<Random, Network> networks, int spare) {
        DoubleSummaryStatistics shares = new DoubleSummaryStatistics();
        double longest = 0;
        Random random = new Random(1);
        while (shares.getCount() < PLANS) {
            Network network = networks.apply(random);
            List<String> ends = new ArrayList<>(network.nodes());
            Collections.shuffle(network.links().getFirst().twoWay() ? ends : ends.subList(1, ends.size()), random);
            long start = System.nanoTime();
            try {
                Plan plan = Planner.of(network)
                        .withSource(ends.getFirst())
                        .withSinks(ends.subList(1, 2 + random.nextInt(5)))
                        .withSpare(spare)
                        .plan();
                shares.accept(plan.throughput() / plan.bound());
                longest = Math.max(longest, (System.nanoTime() - start) / 1e9);
            } catch (PlanningException e) {
                // A sink behind a single link can have no spare. Any other refusal counts against the planner.
                if (!String.valueOf(e.getMessage()).contains("nothing reaches")) {
                    shares.accept(0);
                }
            }
        }
        table.row(name, spare, PLANS, shares.getAverage(), shares.getMin(), longest);
        return shares;
    }

    private static Network seeded(Random random, boolean twoWay) {
        Network.Builder network = Network.builder();
        for (int node = 1; node < 30; node++) {
            for (int links = 2 + random.nextInt(3); links > 0; links--) {
                network.link(
                        new Link("v" + random.nextInt(node), "v" + node, 1, twoWay, null, null),
                        SPEEDS[random.nextInt(SPEEDS.length)]);
            }
        }
        return network.build();
    }
}
