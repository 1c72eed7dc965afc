package org.bxor.benchmarks.erasure;

import static org.bxor.benchmarks.erasure.ErasureRun.FROM_MEMORY;
import static org.bxor.benchmarks.erasure.ErasureRun.OURS;
import static org.bxor.benchmarks.erasure.ErasureRun.PEER;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import org.bxor.Kernel;
import org.bxor.benchmarks.harness.Processes;
import org.bxor.benchmarks.harness.Readings;
import org.bxor.benchmarks.report.CsvTable;
import org.bxor.benchmarks.report.Section;

/** The erasure codec beside ISA-L, and with no native kernel beside Backblaze's library. */
public final class ErasureSuite {
    private ErasureSuite() {}

    public static void run(Section section) throws IOException, InterruptedException {
        Readings inC = Readings.from(List.of(), ErasureRun.class, "NATIVE", "CAUCHY");
        Readings interleaved = Readings.from(List.of(), ErasureRun.class, "NATIVE", "INTERLEAVED");
        Readings vector = Readings.from(List.of(), ErasureRun.class, "VECTOR", "VANDERMONDE");
        Readings scalar = Readings.from(Processes.javaWithNoFlags(ErasureRun.class, "SCALAR", "VANDERMONDE"));
        Readings fresh = Readings.from(List.of(), NewPatternRun.class);
        Readings store = Readings.from(List.of(), StoreRun.class);
        List<String> ragged = inC.casesWith(" " + ErasureRun.RAGGED_SIZE + " ");
        List<String> fromMemory = inC.casesWith(FROM_MEMORY);
        List<String> cached = inC.cases().stream()
                .filter(name -> !ragged.contains(name) && !fromMemory.contains(name))
                .toList();
        List<String> arrays = scalar.casesWith(" " + ErasureRun.ARRAY_SIZE + " ");

        section.ratios();
        inC.compare(section, "Native ÷ ISA-L, 4 KiB to 1 MiB", cached, OURS, PEER);
        inC.compare(section, "The same from memory", fromMemory, OURS, PEER);
        inC.compare(section, "The same at 1400 bytes", ragged, OURS, PEER);
        fresh.compare(section, "The same for a new loss pattern", List.of(NewPatternRun.SPEED), OURS, PEER);
        interleaved.compare(section, "`INTERLEAVED` ÷ ISA-L, 4 KiB to 1 MiB", cached, OURS, PEER);
        interleaved.compare(section, "The same at 1400 bytes", ragged, OURS, PEER);
        BiConsumer<String, String> inStore =
                (work, what) -> store.compare(section, what, store.casesWith(work), OURS, PEER);
        inStore.accept(StoreRun.ACCUMULATE, "`accumulate` ÷ `ec_encode_data_update`");
        inStore.accept(StoreRun.UPDATE, "`update` ÷ two such calls");
        inStore.accept(StoreRun.VERIFY, "`verify` ÷ ISA-L's encoding and a comparison");
        inStore.accept(StoreRun.ARENAS, "A shared arena for each shard ÷ plain segments");
        inStore.accept(StoreRun.LOCAL, "Rebuilding one shard of 12+2+2 ÷ one of 12+4");
        vector.compare(section, "Vector API ÷ Backblaze, 64 KiB", arrays, OURS, PEER);
        scalar.compare(section, "Scalar ÷ Backblaze, 64 KiB", arrays, OURS, PEER);

        CsvTable speeds = section.csv(
                "erasure",
                "case",
                "native",
                "ISA-L",
                "native from memory",
                "ISA-L from memory",
                "interleaved",
                "vector",
                "scalar",
                "Backblaze");
        for (String name : interleaved.cases()) {
            String far = name.replaceFirst("(?= [a-z])", FROM_MEMORY);
            speeds.row(
                    name,
                    inC.get(name, OURS),
                    inC.get(name, PEER),
                    inC.get(far, OURS),
                    inC.get(far, PEER),
                    interleaved.get(name, OURS),
                    vector.get(name, OURS),
                    scalar.get(name, OURS),
                    scalar.get(name, PEER));
        }
        CsvTable calls = section.csv("erasure-store", "case", "bxor", "yardstick");
        store.cases().forEach(name -> calls.row(name, store.get(name, OURS), store.get(name, PEER)));
        CsvTable garbage = section.csv("erasure-garbage", "kernel", "garbage");
        for (Kernel kernel : Kernel.values()) {
            garbage.row(
                    kernel.name().toLowerCase(Locale.ROOT),
                    fresh.get(NewPatternRun.GARBAGE, kernel.name()).mean());
        }
    }
}
