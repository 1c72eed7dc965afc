package org.bxor.benchmarks.calls;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;
import org.bxor.BalancedCode;
import org.bxor.Codec;
import org.bxor.Kernel;
import org.bxor.benchmarks.harness.BufferShape;
import org.bxor.benchmarks.harness.Processes;
import org.bxor.benchmarks.report.Figure;

/** Makes and drops ten thousand codecs of one kernel, and prints the memory held on the way. */
public final class CodecChurn {
    private CodecChurn() {}

    public static void main(String[] args) throws IOException, InterruptedException {
        Kernel kernel = Kernel.valueOf(args[0].toUpperCase(Locale.ROOT));
        byte[] source = BufferShape.randomBytes(12 * 64);
        for (int made = 1; made <= 10_000; made++) {
            Codec.of(BalancedCode.random(12, 5, made), kernel).decode(source, new byte[source.length]);
            if (made % 2500 == 0) {
                System.gc();
                Thread.sleep(500);
                long metaspace = ManagementFactory.getMemoryPoolMXBeans().stream()
                        .filter(pool -> pool.getName().equals("Metaspace"))
                        .mapToLong(pool -> pool.getUsage().getUsed())
                        .sum();
                System.out.println(String.join(
                        ";",
                        args[0] + ", after " + made,
                        Figure.number(Processes.mebibytes("self", "VmRSS")),
                        Figure.number(metaspace / 1048576.0),
                        String.valueOf(machineCodeBytes() / 1024)));
            }
        }
    }

    private static long machineCodeBytes() throws IOException {
        return Pattern.compile("(?m)^(\\w+)-(\\w+) r-xp 0+ 00:00 0 *$")
                .matcher(Files.readString(Path.of("/proc/self/maps")))
                .results()
                .mapToLong(range ->
                        Long.parseUnsignedLong(range.group(2), 16) - Long.parseUnsignedLong(range.group(1), 16))
                .sum();
    }
}
