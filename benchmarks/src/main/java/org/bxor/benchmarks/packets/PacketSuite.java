package org.bxor.benchmarks.packets;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.bxor.benchmarks.harness.Readings;
import org.bxor.benchmarks.report.CsvTable;
import org.bxor.benchmarks.report.Section;

/** The packet encoder and decoder, beside the parts that they cannot do without. */
public final class PacketSuite {
    private PacketSuite() {}

    public static void run(Section section) throws IOException, InterruptedException {
        Readings run = Readings.from(List.of(), PacketRun.class);
        section.ratios();
        run.compare(section, "Encoding ÷ its parts, no loss", run.casesWith("no loss"), "encode", "parts");
        run.compare(section, "Decoding", run.casesWith("no loss"), "decode", "parts");
        run.compare(section, "Encoding with repairs", run.casesWith("5% loss"), "encode", "parts");
        run.compare(section, "Decoding at 5% loss", run.casesWith("5% loss"), "decode", "parts");
        run.compare(section, "Encoding, sealed", run.casesWith("sealed"), "encode", "parts");
        CsvTable table =
                section.csv("packets", "case", "encode", "decode", "parts", "encode garbage", "decode garbage");
        for (String name : run.cases()) {
            table.row(
                    name,
                    Stream.of("encode", "decode", "parts").map(what -> run.get(name, what)),
                    run.get(name, "encode garbage").mean(),
                    run.get(name, "decode garbage").mean());
        }
    }
}
