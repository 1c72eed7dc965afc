package org.bxor.benchmarks.arm;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.bxor.BalancedCode;
import org.bxor.benchmarks.harness.ScratchFolder;
import org.bxor.benchmarks.report.CsvTable;
import org.bxor.benchmarks.report.Section;
import org.bxor.internal.machine.InstructionSet;
import org.bxor.internal.machine.MachineCode;
import org.bxor.internal.program.ProgramPlanner;
import org.bxor.internal.program.XorProgram;

/** What can be known of the NEON code without an ARM CPU: its instructions, and llvm-mca's estimates of their cycles. */
public final class ArmSuite {
    private static final int VECTOR_BYTES = 16;
    private static final double LINE_BYTES = 64;
    private static final int LOOKUPS_FOR_OUTPUT = 8;
    private static final int ITERATIONS = 100;

    private ArmSuite() {}

    public static void run(Section section) throws IOException, InterruptedException {
        try (ScratchFolder scratch = new ScratchFolder(section)) {
            scratch.run(
                    "cd \"$(dirname \"$BXOR\")/native\" && cc -O1 -Isrc test/print_neon.c src/neon.c -o \"$OLDPWD/print\"");
            section.table("Per source byte", "Instructions", "Estimated cycles, Cortex-A53", "Cortex-A72");
            CsvTable table = section.csv(
                    "arm",
                    "per source byte",
                    "instructions",
                    "with EOR3",
                    "estimated cycles Cortex-A53",
                    "estimated cycles Cortex-A72");
            for (int packets : new int[] {12, 32, 64}) {
                BalancedCode code = BalancedCode.random(packets, 5, 1);
                for (String direction : List.of("encode", "decode")) {
                    XorProgram program =
                            ProgramPlanner.plan(direction.equals("encode") ? code.encoding() : code.decoding());
                    Loop withEor3 = writeLoop(scratch, program, InstructionSet.NEON_EOR3);
                    Loop plain = writeLoop(scratch, program, InstructionSet.NEON);
                    String name = "n = " + packets + ", " + direction;
                    double a53 = cycles(scratch, "cortex-a53") / plain.bytes;
                    double a72 = cycles(scratch, "cortex-a72") / plain.bytes;
                    double instructions = plain.instructions / plain.bytes;
                    table.row(name, instructions, withEor3.instructions / withEor3.bytes, a53, a72);
                    if (direction.equals("encode")) {
                        section.row(name, instructions, a53, a72);
                    }
                }
            }
            estimateParity(section, table, scratch);
        }
    }

    /** The innermost loops of the C code, each of which adds a line of one input to up to four outputs. */
    private static void estimateParity(Section section, CsvTable table, ScratchFolder scratch)
            throws IOException, InterruptedException {
        String assembly =
                scratch.run("aarch64-linux-gnu-gcc -O2 -S -o - \"$(dirname \"$BXOR\")/native/src/field_neon.c\"");
        Map<Long, List<String>> byOutputs = new TreeMap<>();
        Pattern.compile("(?m)^(\\.L\\d+):\n((?:\t.*\n)*?\tb\\w*\t\\1\n)")
                .matcher(assembly)
                .results()
                .map(loop -> loop.group(2).lines().toList())
                .forEach(loop -> byOutputs.put(
                        loop.stream().filter(line -> line.contains("tbl")).count() / LOOKUPS_FOR_OUTPUT, loop));
        for (var loop : byOutputs.entrySet()) {
            Files.write(scratch.resolve("loop.s"), loop.getValue());
            String name = "Reed–Solomon, m = " + loop.getKey();
            double instructions = loop.getValue().size() / LINE_BYTES;
            double a53 = cycles(scratch, "cortex-a53") / LINE_BYTES;
            double a72 = cycles(scratch, "cortex-a72") / LINE_BYTES;
            table.row(name, instructions, Double.NaN, a53, a72);
            if (loop.getKey() % 2 == 0) {
                section.row(name, instructions, a53, a72);
            }
        }
    }

    /** One turn of a loop. */
    private record Loop(int instructions, double bytes) {}

    /** Disassembles the function, and saves its loop alone. */
    private static Loop writeLoop(ScratchFolder scratch, XorProgram program, InstructionSet set)
            throws IOException, InterruptedException {
        int[] function = new MachineCode(program, 1, set).words();
        Files.write(scratch.resolve("program"), MemorySegment.ofArray(function).toArray(JAVA_BYTE));
        List<String> loop = scratch.run("./print <program | llvm-mc --disassemble -triple=aarch64 -mattr=+sha3")
                .lines()
                .dropWhile(line -> !line.contains("ldr"))
                .takeWhile(line -> !line.matches("\\s*ldp\\s+d.*"))
                .toList();
        Files.write(scratch.resolve("loop.s"), loop);
        int width = function[1];
        return new Loop(loop.size(), (double) program.inputs() * width * VECTOR_BYTES);
    }

    private static double cycles(ScratchFolder scratch, String cpu) throws IOException, InterruptedException {
        String report =
                scratch.run("llvm-mca -mtriple=aarch64 -mcpu=" + cpu + " -iterations=" + ITERATIONS + " loop.s");
        return Double.parseDouble(Pattern.compile("Total Cycles: +(\\d+)")
                        .matcher(report)
                        .results()
                        .findFirst()
                        .orElseThrow()
                        .group(1))
                / ITERATIONS;
    }
}
