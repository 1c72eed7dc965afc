package org.bxor.benchmarks.shares;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.bxor.benchmarks.harness.Readings;
import org.bxor.benchmarks.peers.Release;
import org.bxor.benchmarks.report.CsvTable;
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
        CsvTable table = section.csv("shares", "case", "call", "bxor", "parts", "garbage KiB");
        List<String> large = run.cases().stream()
                .filter(name -> !name.equals(ShareRun.SMALL))
                .toList();
        for (String call : List.of("split", "join")) {
            run.compare(section, "Sealed `" + call + "` in memory ÷ its parts", large, call, "parts");
            run.compareWithRelease(section, call, run.cases(), call, "released " + call);
            for (String name : run.cases()) {
                table.row(
                        name,
                        call,
                        run.get(name, call),
                        run.get(name, "parts"),
                        run.get(name, call + " garbage").mean());
            }
        }
    }

    private static void runCoding(Section section) throws IOException, InterruptedException {
        Readings run = Readings.from(List.of(), ShareCodingRun.class);
        List<String> coders = List.of("bxor", "Hadoop", "ISA-L");
        CsvTable table = section.csv("shares-coding", "3-of-5", coders);
        run.cases().forEach(call -> table.row(call, coders.stream().map(coder -> run.get(call, coder))));
        section.ratios();
        run.compare(section, "The coding of 3-of-5 ÷ Hadoop's `rs_java`", run.cases(), "bxor", "Hadoop");
        run.compare(section, "The same ÷ ISA-L", run.cases(), "bxor", "ISA-L");
    }
}
