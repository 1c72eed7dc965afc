package org.bxor.benchmarks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bxor.Kernel;
import org.bxor.benchmarks.arm.ArmSuite;
import org.bxor.benchmarks.calls.CallSuite;
import org.bxor.benchmarks.calls.SeparateSuite;
import org.bxor.benchmarks.erasure.ErasureSuite;
import org.bxor.benchmarks.erasure.HadoopSuite;
import org.bxor.benchmarks.kernels.KernelSuite;
import org.bxor.benchmarks.matrices.MatrixSuite;
import org.bxor.benchmarks.matrices.RandomCodeSuite;
import org.bxor.benchmarks.packets.DatagramSuite;
import org.bxor.benchmarks.packets.PacketSuite;
import org.bxor.benchmarks.packets.SensorSuite;
import org.bxor.benchmarks.plans.PlanSuite;
import org.bxor.benchmarks.plans.SpeedSuite;
import org.bxor.benchmarks.report.Manual;
import org.bxor.benchmarks.report.Section;
import org.bxor.benchmarks.shares.FileSuite;
import org.bxor.benchmarks.shares.ShareSuite;
import org.bxor.benchmarks.startup.StartupSuite;
import org.bxor.benchmarks.transport.TransportSuite;
import org.bxor.benchmarks.versions.VersionSuite;
import org.bxor.cli.bench.Machine;
import org.bxor.cli.contest.Isal;

/** Runs the suites that are named, or all, prints their figures, and writes them into the manual. */
public final class Report {
    private interface Suite {
        void run(Section section) throws Exception;
    }

    private Report() {}

    /** Takes the project's root, then the names of suites. */
    public static void main(String[] args) throws Exception {
        Map<String, Suite> suites = new LinkedHashMap<>();
        suites.put("kernels", section -> new KernelSuite().run(section));
        suites.put("startup", StartupSuite::run);
        suites.put("calls", CallSuite::run);

        suites.put("separate", SeparateSuite::run);
        suites.put("versions", VersionSuite::run);
        suites.put("erasure", ErasureSuite::run);
        suites.put("hadoop", HadoopSuite::run);
        suites.put("packets", PacketSuite::run);
        suites.put("sensors", SensorSuite::run);
        suites.put("datagrams", DatagramSuite::run);
        suites.put("matrices", MatrixSuite::run);
        suites.put("random", RandomCodeSuite::run);
        suites.put("shares", ShareSuite::run);
        suites.put("files", FileSuite::run);
        suites.put("plans", PlanSuite::run);
        suites.put("speeds", SpeedSuite::run);
        suites.put("transport", TransportSuite::run);
        suites.put("arm", ArmSuite::run);

        List<String> names = args.length > 1 ? List.of(args).subList(1, args.length) : List.copyOf(suites.keySet());
        if (!suites.keySet().containsAll(names)) {
            System.err.println("there is no such suite among " + names + "; there are " + suites.keySet());
            System.exit(2);
        }
        Manual manual = new Manual(Path.of(args[0], "docs"));
        for (String name : names) {
            Section section = new Section(Path.of(args[0]));
            requireNonNull(suites.get(name)).run(section);
            System.out.println("== " + name + "\n" + section);
            manual.write(name, section, machine());
        }
    }

    private static String machine() throws IOException {
        return "%s. The native kernel was %s, and ISA-L was %s"
                .formatted(Machine.ofThisProcess(), Kernel.NATIVE.detail(), Isal.description());
    }
}
