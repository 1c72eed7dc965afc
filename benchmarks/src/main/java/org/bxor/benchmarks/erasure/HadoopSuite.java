package org.bxor.benchmarks.erasure;

import static org.bxor.benchmarks.erasure.ErasureRun.OURS;
import static org.bxor.benchmarks.erasure.ErasureRun.PEER;

import java.io.IOException;
import org.bxor.benchmarks.harness.Processes;
import org.bxor.benchmarks.harness.Readings;
import org.bxor.benchmarks.report.CsvTable;
import org.bxor.benchmarks.report.Section;

/** The coder rs_bxor beside rs_java, through Hadoop's interface, in a JVM with no flag. */
public final class HadoopSuite {

    private HadoopSuite() {}

    public static void run(Section section) throws IOException, InterruptedException {
        Readings run = Readings.from(Processes.javaWithNoFlags(HadoopRun.class));
        section.ratios();
        run.compare(section, "`rs_bxor` ÷ `rs_java`, Java 25", run.cases(), OURS, PEER);
        CsvTable table = section.csv("hadoop", "case", "rs_bxor", "rs_java");
        run.cases().forEach(name -> table.row(name, run.get(name, OURS), run.get(name, PEER)));
    }
}
