package org.bxor.benchmarks.packets;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.bxor.benchmarks.harness.Readings;
import org.bxor.benchmarks.report.Section;

/** The packet encoder and decoder, beside the parts that they cannot do without. */
public final class PacketSuite {
    private PacketSuite() {}

    public static void run(Section section) throws IOException, InterruptedException {
        Readings run = Readings.from(List.of(), PacketRun.class);
        section.table("Packets on paths", "Encode, GB/s", "÷ parts", "Garbage", "Decode, GB/s", "÷ parts", "Garbage");
        for (String name : run.cases()) {
            List<Object> row = new ArrayList<>(List.of(name));
            for (String direction : List.of("encode", "decode")) {
                double ratio = run.ratio(name, direction, "parts");
                double garbage = run.get(name, direction + " garbage").mean();
                row.addAll(List.of(run.get(name, direction), ratio, garbage));
                if (name.contains("loss")) {
                    boolean lossless = name.contains("no loss");
                    section.score().atLeast(name + ": " + direction + " ÷ parts", ratio, lossless ? 0.65 : 0.3);
                    section.score().atMost(name + ": " + direction + " garbage", garbage, lossless ? 0.02 : 0.1);
                }
            }
            section.row(row);
        }
    }
}
