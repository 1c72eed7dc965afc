package org.bxor.benchmarks.erasure;

import static org.bxor.benchmarks.erasure.ErasureRun.OURS;
import static org.bxor.benchmarks.erasure.ErasureRun.PEER;

import java.io.IOException;
import java.util.List;
import org.bxor.Kernel;
import org.bxor.benchmarks.harness.Processes;
import org.bxor.benchmarks.harness.Readings;
import org.bxor.benchmarks.report.Section;
import org.bxor.cli.kernel.Isal;

/** The erasure codec beside ISA-L, and with no native kernel and no flag beside Hadoop. */
public final class ErasureSuite {
    private ErasureSuite() {}

    public static void run(Section section) throws IOException, InterruptedException {
        boolean hasNative = Kernel.NATIVE.isAvailable();
        Readings inC = hasNative ? Readings.from(List.of(), ErasureRun.class, "native") : new Readings();
        Readings inJava = Readings.from(Processes.javaWithNoFlags(ErasureRun.class, "java"));
        Readings fresh = hasNative ? Readings.from(List.of(), NewPatternRun.class) : new Readings();
        List<String> whole = inJava.cases().stream()
                .filter(name -> !name.contains(" " + ErasureRun.RAGGED_SIZE + " "))
                .toList();

        section.ratios();
        inC.compare(section, "Native ÷ ISA-L", whole, OURS, PEER, 2.2, 0.9);
        inJava.compare(section, "Java ÷ Hadoop", whole, OURS, PEER, 5, 5);
        section.ratio(
                "A new loss pattern of 10+4 at 64 KiB, native ÷ ISA-L",
                fresh.ratio(NewPatternRun.SPEED, OURS, PEER),
                1);
        for (String kernel : List.of("native", "scalar")) {
            double bytes = fresh.get(NewPatternRun.GARBAGE, kernel).mean();
            section.row("Bytes allocated by a warm encode, rebuild and verify, " + kernel, bytes);
            section.score().atMost("garbage, " + kernel, bytes, 0.01);
        }
        section.table("GB/s", "Native", "ISA-L " + Isal.description(), "Java", "Hadoop");
        for (String name : inJava.cases()) {
            section.row(name, inC.get(name, OURS), inC.get(name, PEER), inJava.get(name, OURS), inJava.get(name, PEER));
        }
    }
}
