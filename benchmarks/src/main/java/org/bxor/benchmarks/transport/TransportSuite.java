package org.bxor.benchmarks.transport;

import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.bxor.benchmarks.harness.Processes;
import org.bxor.benchmarks.peers.Release;
import org.bxor.benchmarks.report.CsvTable;
import org.bxor.benchmarks.report.Figure;
import org.bxor.benchmarks.report.Section;

/** Transfers: on shaped links in network namespaces, unlimited on loopback, and behind a slow sink. */
public final class TransportSuite {
    private static final double UNEQUAL_BYTES_PER_SECOND = (100e6 + 40e6 + 10e6) / Byte.SIZE;
    private static final int TURNS = 3;

    private TransportSuite() {}

    public static void run(Section section) throws IOException, InterruptedException {
        section.table("Ratio", "Measured");
        ToDoubleFunction<String> shaped = shaped(section);
        loopback(section);
        double uncut = shaped.applyAsDouble("uncut");
        double cut = shaped.applyAsDouble("cut");
        section.paragraph("Over three paths with one spare, 80 MB take %s s, and %s s when one path is cut half way."
                .formatted(Figure.number(uncut), Figure.number(cut)));

        CsvTable memory = section.csv("transport-memory", "sent to a slow sink", "resident MiB");
        Processes.output(loopbackRun(section, "slow", "-XX:MaxNewSize=16m"))
                .lines()
                .forEach(line -> memory.row((Object[]) line.split(";", 0)));
    }

    /** Returns the script's figures by name. Without namespaces, every figure is missing. */
    private static ToDoubleFunction<String> shaped(Section section) throws IOException, InterruptedException {
        Map<String, Double> printed = Processes.output(new ProcessBuilder(
                        section.root().resolve("benchmarks/shaped-links").toString()))
                .lines()
                .map(line -> line.split(" ", 2))
                .collect(Collectors.toMap(words -> words[0], words -> Double.valueOf(words[1])));
        ToDoubleFunction<String> figure = name -> printed.getOrDefault(name, Double.NaN);
        double link = figure.applyAsDouble("link");
        section.row("Butterfly ÷ one link, all at 40 Mbit/s", figure.applyAsDouble("butterfly") / link);
        section.row("Example 3 ÷ one link, all at 40 Mbit/s", figure.applyAsDouble("example3") / link);
        section.row(
                "Paths of 100, 40 and 10 Mbit/s ÷ their sum",
                figure.applyAsDouble("unequal") / UNEQUAL_BYTES_PER_SECOND);
        return figure;
    }

    private static void loopback(Section section) throws IOException, InterruptedException {
        Map<String, ProcessBuilder> runs = new LinkedHashMap<>();
        List.of("uncoded", "plain", "sealed").forEach(kind -> runs.put(kind, loopbackRun(section, kind)));
        Release.build(section.root())
                .ifPresent(tree -> runs.put("release", Release.preferredIn(tree, loopbackRun(section, "sealed"))));
        Map<String, double[]> speeds = new HashMap<>();
        for (int turn = 0; turn < TURNS; turn++) {
            for (var run : runs.entrySet()) {
                speeds.computeIfAbsent(run.getKey(), _ -> new double[TURNS])[turn] =
                        Double.parseDouble(Processes.output(run.getValue()));
            }
        }
        ToDoubleFunction<String> median = kind ->
                speeds.containsKey(kind) ? Figure.medianOf(speeds.get(kind)).mean() : Double.NaN;
        double uncoded = median.applyAsDouble("uncoded");
        double sealed = median.applyAsDouble("sealed");
        section.row("Example 3 on loopback, plain ÷ uncoded", median.applyAsDouble("plain") / uncoded);
        section.row("Example 3 on loopback, sealed ÷ uncoded", sealed / uncoded);
        section.besideRelease("Sealed loopback", sealed / median.applyAsDouble("release"));
        section.paragraph("On loopback, with all six nodes in one process, each sink gets %s GB/s sealed."
                .formatted(Figure.number(sealed / 1e9)));
    }

    private static ProcessBuilder loopbackRun(Section section, String kind, String... flags) {
        return Processes.java(List.of(flags), LoopbackRun.class, section.root().toString(), kind);
    }
}
