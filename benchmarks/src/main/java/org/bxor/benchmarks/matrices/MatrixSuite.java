package org.bxor.benchmarks.matrices;

import org.bxor.BalancedCode;
import org.bxor.benchmarks.harness.Trial;
import org.bxor.benchmarks.report.CsvTable;
import org.bxor.benchmarks.report.Figure;
import org.bxor.benchmarks.report.Section;
import org.bxor.internal.program.ProgramPlanner;
import org.bxor.internal.program.XorProgram;

/** The XORs that planning saves, and the time that drawing, inverting and planning take. */
public final class MatrixSuite {
    private MatrixSuite() {}

    public static void run(Section section) {
        CsvTable table = section.csv(
                "matrices",
                "n",
                "XORs of M by rows",
                "XORs of M planned",
                "XORs of the inverse by rows",
                "XORs of the inverse planned",
                "draw ms",
                "invert ms",
                "plan ms");
        for (int packets : new int[] {12, 32, 64, 128, 1024}) {
            BalancedCode code = BalancedCode.random(packets, 5, 1);
            table.row(
                    packets,
                    XorProgram.rowByRow(code.decoding()).xors(),
                    ProgramPlanner.plan(code.decoding()).xors(),
                    XorProgram.rowByRow(code.encoding()).xors(),
                    ProgramPlanner.plan(code.encoding()).xors(),
                    milliseconds("draw", packets),
                    milliseconds("invert", packets),
                    milliseconds("plan", packets));
        }
    }

    private static Figure milliseconds(String method, int packets) {
        return new Trial(MatrixBenchmark.class, method)
                .with("packets", packets)
                .warmedFor(1)
                .perSecond()
                .asTime(1e3);
    }
}
