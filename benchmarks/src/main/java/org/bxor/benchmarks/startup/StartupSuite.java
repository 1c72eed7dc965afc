package org.bxor.benchmarks.startup;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.bxor.Kernel;
import org.bxor.benchmarks.harness.Readings;
import org.bxor.benchmarks.report.CsvTable;
import org.bxor.benchmarks.report.Section;

/** Each kernel from a new JVM, beside the warm plain loop. */
public final class StartupSuite {
    private StartupSuite() {}

    public static void run(Section section) throws IOException, InterruptedException {
        section.table("n = 12", "First quarter second, GB/s", "Median", "Slowest", "Longest call, ms");
        CsvTable table = section.csv("startup", "kernel", "n", "first", "median", "slowest", "loop", "longest call ms");
        for (Kernel kernel :
                Arrays.stream(Kernel.values()).filter(Kernel::isAvailable).toList()) {
            for (String packets : List.of("12", "64")) {
                Readings run = Readings.from(List.of(), ColdRun.class, kernel.name(), packets);
                String name = kernel.name().toLowerCase(Locale.ROOT);
                Function<String, Double> value =
                        what -> run.get(ColdRun.RESULT, what).mean();
                table.row(
                        name,
                        packets,
                        Stream.of("first", "median", "slowest", "loop", "longest call")
                                .map(value));
                if (packets.equals("12")) {
                    section.row(
                            name,
                            value.apply("first"),
                            value.apply("median"),
                            value.apply("slowest"),
                            value.apply("longest call"));
                }
            }
        }
    }
}
