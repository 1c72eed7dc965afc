package org.bxor.benchmarks.calls;

import static org.bxor.benchmarks.calls.SeparateRun.DECODE;
import static org.bxor.benchmarks.calls.SeparateRun.FORMS;
import static org.bxor.benchmarks.calls.SeparateRun.GARBAGE;
import static org.bxor.benchmarks.calls.SeparateRun.LOOP;
import static org.bxor.benchmarks.calls.SeparateRun.RELEASE;
import static org.bxor.benchmarks.calls.SeparateRun.SHAPES;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.bxor.benchmarks.harness.Readings;
import org.bxor.benchmarks.peers.Release;
import org.bxor.benchmarks.report.CsvTable;
import org.bxor.benchmarks.report.Section;

/** What it costs to keep packets in separate buffers. */
public final class SeparateSuite {
    /** The collector that most programs have. Its barriers are part of the cost. */
    private static final List<String> G1 = List.of("-XX:-UseSerialGC", "-XX:+UseG1GC");

    private SeparateSuite() {}

    public static void run(Section section) throws IOException, InterruptedException {
        String release = Release.build(section.root()).orElseThrow().toString();
        List<String> tasks =
                Stream.concat(FORMS.stream(), Stream.of(DECODE, LOOP)).toList();
        CsvTable speeds = section.csv("separate", "kernel", "shape", tasks);
        CsvTable garbage = section.csv("separate-garbage", "kernel", "shape", FORMS);
        section.ratios();
        for (String kernel : List.of("native", "vector", "scalar")) {
            Readings run = Readings.from(G1, SeparateRun.class, kernel.toUpperCase(Locale.ROOT), release);
            if (kernel.equals("native")) {
                run.compare(
                        section, "Direct `ByteBuffer[]` ÷ one buffer, native", SHAPES, "ByteBuffer[]", "ByteBuffer");
            }
            run.compare(section, "`byte[][]` ÷ the user's loop, " + kernel, SHAPES, DECODE, LOOP);
            run.compareWithRelease(section, "byte[][], " + kernel, SHAPES, "byte[][]", RELEASE);
            for (String shape : run.cases()) {
                speeds.row(kernel, shape, tasks.stream().map(task -> run.get(shape, task)));
                garbage.row(
                        kernel,
                        shape,
                        FORMS.stream()
                                .map(form -> run.get(shape, form + GARBAGE).mean()));
            }
        }
    }
}
