package org.bxor.benchmarks.kernels;

import static java.util.Objects.requireNonNull;
import static org.bxor.benchmarks.kernels.MixedRun.BEST_ISAL;
import static org.bxor.benchmarks.kernels.MixedRun.DIRECTIONS;
import static org.bxor.benchmarks.kernels.MixedRun.OURS;
import static org.bxor.benchmarks.kernels.MixedRun.RELEASE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.bxor.Kernel;
import org.bxor.benchmarks.harness.Readings;
import org.bxor.benchmarks.peers.Release;
import org.bxor.benchmarks.report.CsvTable;
import org.bxor.benchmarks.report.Figure;
import org.bxor.benchmarks.report.Section;
import org.bxor.cli.bench.BarChart;
import org.bxor.internal.kernel.natives.NativeBackend;
import org.bxor.internal.machine.InstructionSet;

/** Every kernel and peer over the 24 shapes, and over some awkward ones beside them. */
public final class KernelSuite {
    private static final List<String> CASES = cases(MixedRun.SHAPES);
    private static final String ISAL_PEERS = "xor_gen,ec_encode_data";

    /** Each has a JVM of its own, and ratios are taken only within one. */
    private final Map<String, Readings> runs = new LinkedHashMap<>();

    private static List<String> cases(List<String> shapes) {
        return shapes.stream()
                .flatMap(shape -> DIRECTIONS.stream().map(direction -> shape + " " + direction))
                .toList();
    }

    public void run(Section section) throws IOException, InterruptedException {
        Optional<Path> release = Release.build(section.root());
        add("native", Kernel.NATIVE, List.of(), "copy,gf256," + ISAL_PEERS, release);
        if (Kernel.NATIVE.isAvailable()) {
            // The last is the one that "native" runs.
            for (InstructionSet set :
                    NativeBackend.supported().reversed().stream().skip(1).toList()) {
                add(set.toString(), Kernel.NATIVE, List.of("-Dbxor.isa=" + set), "copy", Optional.empty());
            }
        }
        add("table", Kernel.NATIVE, List.of("-Dbxor.generate=never"), "copy", Optional.empty());
        add("vector", Kernel.VECTOR, List.of(), ISAL_PEERS, Optional.empty());
        add("scalar", Kernel.SCALAR, List.of(), "loop", release);

        ratios(section);
        for (String direction : DIRECTIONS) {
            chart(section, direction);
        }
        List<String> coders = Stream.of(Set.of("copy"), runs.keySet(), Contenders.ISAL, Set.of("loop"))
                .flatMap(Collection::stream)
                .toList();
        CsvTable table = section.csv("kernels", "case", coders);
        for (String measured : readings("scalar").cases()) {
            table.row(measured, coders.stream().map(coder -> figure(measured, coder)));
        }
    }

    private void add(String name, Kernel kernel, List<String> flags, String peers, Optional<Path> release)
            throws IOException, InterruptedException {
        String[] args = Stream.concat(Stream.of(kernel.name(), peers), release.map(Path::toString).stream())
                .toArray(String[]::new);
        runs.put(name, kernel.isAvailable() ? Readings.from(flags, MixedRun.class, args) : new Readings());
    }

    private Readings readings(String name) {
        return requireNonNull(runs.get(name));
    }

    private Figure figure(String measured, String coder) {
        return runs.containsKey(coder)
                ? readings(coder).get(measured, OURS)
                : readings(coder.equals("loop") ? "scalar" : "native").get(measured, coder);
    }

    private void chart(Section section, String direction) throws IOException {
        Map<String, List<BarChart.Bar>> groups = new LinkedHashMap<>();
        for (String shape : MixedRun.SHAPES) {
            groups.put(
                    shape.replace("x", " × "),
                    Stream.of("native", "vector", "scalar", BEST_ISAL, "copy")
                            .map(coder -> new BarChart.Bar(
                                    coder.equals(BEST_ISAL) ? BarChart.ISAL : coder,
                                    (long) (1e9
                                            * figure(shape + " " + direction, coder)
                                                    .mean()),
                                    true))
                            .filter(bar -> bar.bytesPerSecond() > 0)
                            .toList());
        }
        String title =
                direction.equals("encode") ? "Encoding, by the dense inverse" : "Decoding, by the balanced matrix";
        Files.writeString(
                section.root().resolve("docs/" + direction + ".svg"),
                BarChart.svg(title + ", in GB/s of source data", groups));
        section.paragraph("![Speed of each kernel by shape: " + direction + "](" + direction + ".svg)");
    }

    private void ratios(Section section) {
        section.ratios();
        readings("native").compare(section, "Native ÷ ISA-L", CASES, OURS, BEST_ISAL);
        readings("vector").compare(section, "Vector API ÷ ISA-L", CASES, OURS, BEST_ISAL);
        readings("scalar").compare(section, "Scalar ÷ a plain loop", CASES, OURS, "loop");
        readings("native").compare(section, "Native ÷ ISA-L on a GF(256) matrix", CASES, OURS, "gf256");
        for (String kernel : List.of("native", "scalar")) {
            readings(kernel).compareWithRelease(section, kernel, CASES, OURS, RELEASE);
        }
    }
}
