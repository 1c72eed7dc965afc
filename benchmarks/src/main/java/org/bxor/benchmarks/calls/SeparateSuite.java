package org.bxor.benchmarks.calls;

import static org.bxor.benchmarks.calls.SeparateRun.DECODE;
import static org.bxor.benchmarks.calls.SeparateRun.GARBAGE;
import static org.bxor.benchmarks.calls.SeparateRun.LOOP;
import static org.bxor.benchmarks.calls.SeparateRun.RELEASE;
import static org.bxor.benchmarks.calls.SeparateRun.SHAPES;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.bxor.benchmarks.harness.Readings;
import org.bxor.benchmarks.peers.Release;
import org.bxor.benchmarks.report.Section;

/** What it costs to keep packets in separate buffers. */
public final class SeparateSuite {
    /** The collector that most programs have. Its barriers are part of the cost. */
    private static final List<String> G1 = List.of("-XX:-UseSerialGC", "-XX:+UseG1GC");

    private static final List<String> FORMS = List.of("MemorySegment", "ByteBuffer", "byte[]");

    private SeparateSuite() {}

    public static void run(Section section) throws IOException, InterruptedException {
        String release = Release.build(section.root(), "0b8e02a").orElseThrow().toString();
        Readings inC = Readings.from(G1, SeparateRun.class, "NATIVE", release);
        Readings vector = Readings.from(G1, SeparateRun.class, "VECTOR", release);
        Readings scalar = Readings.from(G1, SeparateRun.class, "SCALAR", release);
        section.ratios();
        inC.compare(section, "`byte[][]` decode ÷ the user's loop, native", SHAPES, DECODE, LOOP, 1.3, 0.8);
        vector.compare(section, "The same, Vector", SHAPES, DECODE, LOOP, 1.25, 0.8);
        scalar.compare(section, "The same, scalar", SHAPES, DECODE, LOOP, 0.9, 0.8);
        section.ratio(
                "Direct `ByteBuffer[]` ÷ one buffer, native, geometric mean",
                inC.meanRatio(SHAPES, "ByteBuffer[]", "ByteBuffer"),
                0.68);
        section.ratio("The same at 12x1408", inC.ratio("12x1408", "ByteBuffer[]", "ByteBuffer"), 0.4);
        section.score()
                .atLeast("byte[][] encode, Vector ÷ the release", vector.meanRatio(SHAPES, "byte[][]", RELEASE), 1.4);
        section.score().atLeast("the same, native", inC.meanRatio(SHAPES, "byte[][]", RELEASE), 1);
        section.score().atLeast("the same, scalar", scalar.meanRatio(SHAPES, "byte[][]", RELEASE), 1);

        section.table(
                "GB/s of `encode`",
                "`MemorySegment[]`",
                "End to end",
                "`ByteBuffer[]`",
                "End to end",
                "`byte[][]`",
                "End to end",
                "`byte[][]` decode",
                "The user's loop");
        for (var kernel : List.of(Map.entry("native", inC), Map.entry("vector", vector), Map.entry("scalar", scalar))) {
            Readings run = kernel.getValue();
            for (String shape : run.cases()) {
                section.row(
                        kernel.getKey() + " " + shape,
                        Stream.concat(
                                        FORMS.stream().flatMap(form -> Stream.of(form + "[]", form)),
                                        Stream.of(DECODE, LOOP))
                                .map(task -> run.get(shape, task).mean()));
            }
            for (String form : FORMS) {
                section.score()
                        .atMost(
                                "garbage, " + kernel.getKey() + " " + form + "[]",
                                SHAPES.stream()
                                        .mapToDouble(shape -> run.get(shape, form + "[]" + GARBAGE)
                                                .mean())
                                        .max()
                                        .orElseThrow(),
                                1);
            }
        }
    }
}
