package org.bxor.benchmarks.shares;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.bxor.benchmarks.harness.Readings;
import org.bxor.benchmarks.peers.Release;
import org.bxor.benchmarks.report.Section;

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

    private static void runCoding(Section section) throws IOException, InterruptedException {
        Readings run = Readings.from(List.of(), ShareCodingRun.class);
        List<String> coders = List.of("bxor", "Hadoop", "ISA-L");
        section.table("3-of-5, GB/s", coders);
        run.cases().forEach(call -> section.row(call, coders.stream().map(coder -> run.get(call, coder))));
        section.ratios();
        run.cases().forEach(call -> section.ratio("bxor ÷ Hadoop, " + call, run.ratio(call, "bxor", "Hadoop"), 8));
    }
}
