package org.bxor.benchmarks.shares;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bxor.benchmarks.harness.Readings;
import org.bxor.benchmarks.harness.Trial;
import org.bxor.benchmarks.peers.Release;
import org.bxor.benchmarks.report.Figure;
import org.bxor.benchmarks.report.Section;
import org.bxor.cli.kernel.Isal;

/** The coding of shares beside two Reed–Solomon coders, and whole objects in memory beside their parts. */
public final class ShareSuite {
    private ShareSuite() {}

    public static void run(Section section) throws IOException, InterruptedException {
        runCoding(section);
        Readings run = Readings.from(
                List.of(),
                ShareRun.class,
                Release.build(section.root()).stream().map(Path::toString).toArray(String[]::new));
        section.table("Sealed, in memory", "GB/s", "÷ parts", "Garbage, KiB");
        for (String name : run.cases()) {
            for (String call : List.of("split", "join")) {
                boolean isSmall = name.equals(ShareRun.SMALL);
                String what = name + ", " + call;
                double garbage = run.get(name, call + " garbage").mean();
                section.row(what, run.get(name, call), isSmall ? "" : run.ratio(name, call, "parts"), garbage);
                section.score()
                        .atLeast(what + " ÷ release", run.ratio(name, call, "released " + call), isSmall ? 5 : 1);
                if (isSmall) {
                    section.score().atMost(what + ", KiB of garbage", garbage, 128);
                } else {
                    section.score().atLeast(what + " ÷ parts", run.ratio(name, call, "parts"), 0.8);
                }
            }
        }
    }

    private static void runCoding(Section section) {
        Map<String, Double> ratios = new LinkedHashMap<>();
        section.table("3-of-5, GB/s", "bxor", "Hadoop", "ISA-L");
        for (String method : List.of("encode", "decode")) {
            Figure ours = measure(method, "bxor");
            Figure hadoop = measure(method, "hadoop");
            section.row(method, ours, hadoop, Isal.isInstalled() ? measure(method, "isal") : Figure.MISSING);
            ratios.put(method, ours.mean() / hadoop.mean());
        }
        section.ratios();
        ratios.forEach((method, ratio) -> section.ratio("bxor ÷ Hadoop, " + method, ratio, 8));
    }

    private static Figure measure(String method, String coder) {
        return new Trial(ShareBenchmark.class, method)
                .with("coder", coder)
                .warmedFor(2)
                .gigabytesPerSecond(3L * ShareBenchmark.BLOCK);
    }
}
