package org.bxor.benchmarks.calls;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.bxor.benchmarks.harness.Readings;
import org.bxor.benchmarks.peers.Release;
import org.bxor.benchmarks.report.Figure;
import org.bxor.benchmarks.report.Section;

/** What the poll for a safepoint costs a short native call, against the release {@code 0b8e02a}, which has none. */
public final class SafepointSuite {
    private static final int JVMS = 9;

    private SafepointSuite() {}

    public static void run(Section section) throws IOException, InterruptedException {
        Path release = Release.build(section.root(), "0b8e02a").orElseThrow();
        double[] ratios = new double[JVMS];
        for (int jvm = 0; jvm < JVMS; jvm++) {
            ratios[jvm] = Readings.from(List.of(), ReleaseRun.class, release.toString())
                    .ratio("12x1408", "now", "release");
        }
        section.ratios();
        section.ratio(
                "Speed of `encode` at 12x1408 with the poll ÷ without, median of " + JVMS + " JVMs",
                Figure.medianOf(ratios).mean(),
                0.95);
    }
}
