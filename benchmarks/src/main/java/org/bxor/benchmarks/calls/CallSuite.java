package org.bxor.benchmarks.calls;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.bxor.Kernel;
import org.bxor.benchmarks.harness.Processes;
import org.bxor.benchmarks.harness.Trial;
import org.bxor.benchmarks.kernels.KernelBenchmark;
import org.bxor.benchmarks.report.CsvTable;
import org.bxor.benchmarks.report.Figure;
import org.bxor.benchmarks.report.Section;

/** What a call costs apart from its XORs: the way into C, allocation, threads, and codecs that come and go. */
public final class CallSuite {
    private CallSuite() {}

    public static void run(Section section) throws IOException, InterruptedException {
        List<String> kernels = Arrays.stream(Kernel.values())
                .filter(Kernel::isAvailable)
                .map(kernel -> kernel.name().toLowerCase(Locale.ROOT))
                .toList();
        CsvTable times = section.csv("calls-nanoseconds", "shape", kernels);
        for (int size : new int[] {1, 16, 64, 256}) {
            times.row(
                    "12x" + size,
                    kernels.stream()
                            .map(kernel -> trial(kernel, "12x" + size, "decode")
                                    .perSecond()
                                    .asTime(1e9)));
        }
        CsvTable garbage = section.csv("calls-garbage", "shape", kernels);
        for (String shape : List.of("12x1408", "32x1400heap")) {
            garbage.row(
                    shape,
                    kernels.stream()
                            .map(kernel ->
                                    trial(kernel, shape, "encode").warmedFor(2).bytesAllocatedPerCall()));
        }
        Figure oneThread = bulk("encode", 1);
        Figure twoThreads = bulk("encode", 2);
        section.csv("calls-bulk", "generations of 64x1408", "one thread", "two threads", "copy")
                .row(BulkBenchmark.GENERATIONS, oneThread, twoThreads, bulk("copy", 1));
        section.paragraph("Bulk encoding is %s times as fast on two threads as on one."
                .formatted(Figure.number(twoThreads.mean() / oneThread.mean())));

        CsvTable memory = section.csv(
                "calls-memory", "codecs made and dropped", "resident MiB", "metaspace MiB", "generated code KiB");
        for (String kernel : kernels) {
            List<String> flags = List.of("-Dbxor.generate=always", "-Xms64m", "-Xmx64m", "-XX:+AlwaysPreTouch");
            Processes.output(Processes.java(flags, CodecChurn.class, kernel))
                    .lines()
                    .forEach(line -> memory.row((Object[]) line.split(";", 0)));
        }
    }

    private static Trial trial(String kernel, String shape, String direction) {
        return new Trial(KernelBenchmark.class, "code")
                .with("coder", kernel)
                .with("shape", shape)
                .with("direction", direction)
                .warmedFor(1);
    }

    private static Figure bulk(String method, int threads) {
        return new Trial(BulkBenchmark.class, method)
                .with("threads", threads)
                .warmedFor(1)
                .gigabytesPerSecond((long) BulkBenchmark.GENERATIONS * BulkBenchmark.SHAPE.bytes());
    }
}
