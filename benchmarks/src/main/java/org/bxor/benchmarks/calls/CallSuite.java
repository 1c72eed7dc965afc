package org.bxor.benchmarks.calls;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.bxor.Kernel;
import org.bxor.benchmarks.harness.Processes;
import org.bxor.benchmarks.harness.Trial;
import org.bxor.benchmarks.kernels.KernelBenchmark;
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
        section.table("Nanoseconds a call, n = 12", kernels);
        for (int size : new int[] {1, 16, 64, 256}) {
            section.row(
                    size + "-byte packets",
                    kernels.stream()
                            .map(kernel -> trial(kernel, "12x" + size, "decode")
                                    .perSecond()
                                    .asTime(1e9)));
        }
        section.table("Bytes allocated a call", kernels);
        for (String shape : List.of("12x1408", "32x1400heap")) {
            section.row(
                    shape,
                    kernels.stream()
                            .map(kernel ->
                                    trial(kernel, shape, "encode").warmedFor(2).bytesAllocatedPerCall()));
        }
        section.table("Bulk encoding of " + BulkBenchmark.GENERATIONS + " generations of 64x1408", "GB/s");
        for (int threads = 1; threads <= 2; threads++) {
            section.row(threads == 1 ? "one thread" : "two threads", bulk("encode", threads));
        }
        section.row("a copy", bulk("copy", 1));
        section.table(
                "Codecs made, run as generated code and dropped",
                "Resident MiB",
                "Metaspace MiB",
                "Generated machine code KiB");
        for (String kernel : kernels) {
            List<String> flags = List.of("-Dbxor.generate=always", "-Xms64m", "-Xmx64m", "-XX:+AlwaysPreTouch");
            Processes.output(Processes.java(flags, CodecChurn.class, kernel))
                    .lines()
                    .forEach(line -> section.row((Object[]) line.split(";", 0)));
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
