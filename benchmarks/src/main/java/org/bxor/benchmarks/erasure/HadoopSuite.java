package org.bxor.benchmarks.erasure;

import static org.bxor.benchmarks.erasure.ErasureRun.OURS;
import static org.bxor.benchmarks.erasure.ErasureRun.PEER;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;
import org.apache.hadoop.io.erasurecode.rawcoder.RSRawErasureCoderFactory;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureCoderFactory;
import org.bxor.benchmarks.harness.BufferShape;
import org.bxor.benchmarks.harness.OutputCheck;
import org.bxor.benchmarks.harness.Processes;
import org.bxor.benchmarks.harness.Readings;
import org.bxor.benchmarks.harness.Task;
import org.bxor.benchmarks.harness.Turns;
import org.bxor.benchmarks.report.Section;
import org.bxor.hadoop.BxorRawErasureCoderFactory;
import org.jspecify.annotations.Nullable;

/** The coder rs_bxor beside rs_java, through Hadoop's interface, in a JVM with no flag. */
public final class HadoopSuite {
    private static final int CELL = 1 << 20;

    private HadoopSuite() {}

    public static void run(Section section) throws IOException, InterruptedException {
        Readings run = Readings.from(Processes.javaWithNoFlags(HadoopSuite.class));
        section.ratios();
        run.compare(section, "`rs_bxor` ÷ `rs_java`", run.cases(), OURS, PEER, 20, 20);
        section.table("GB/s", "`rs_bxor`", "`rs_java`");
        run.cases().forEach(name -> section.row(name, run.get(name, OURS), run.get(name, PEER)));
    }

    public static void main(String[] args) throws Throwable {
        for (int[] code : new int[][] {{3, 2}, {6, 3}, {10, 4}}) {
            measure(new ErasureCoderOptions(code[0], code[1]), "heap", ByteBuffer::allocate);
            measure(new ErasureCoderOptions(code[0], code[1]), "direct", ByteBuffer::allocateDirect);
        }
    }

    private static void measure(ErasureCoderOptions code, String kind, IntFunction<ByteBuffer> allocator)
            throws Throwable {
        int data = code.getNumDataUnits();
        int lost = code.getNumParityUnits();
        ByteBuffer[] units = new ByteBuffer[data + lost];
        Arrays.setAll(units, unit -> allocator.apply(CELL).put(0, BufferShape.randomBytes(CELL + unit), unit, CELL));
        ByteBuffer[] inputs = Arrays.copyOf(units, data);
        ByteBuffer[] parity = Arrays.copyOfRange(units, data, units.length);
        @Nullable ByteBuffer[] survivors = new ByteBuffer[units.length];
        System.arraycopy(units, lost, survivors, lost, data);
        ByteBuffer[] rebuilt =
                Stream.generate(() -> allocator.apply(CELL)).limit(lost).toArray(ByteBuffer[]::new);
        int[] erased = IntStream.range(0, lost).toArray();
        Map<String, Task> encoders = new LinkedHashMap<>();
        Map<String, Task> decoders = new LinkedHashMap<>();
        for (String coder : List.of(OURS, PEER)) {
            RawErasureCoderFactory factory =
                    coder.equals(OURS) ? new BxorRawErasureCoderFactory() : new RSRawErasureCoderFactory();
            var encoder = factory.createEncoder(code);
            var decoder = factory.createDecoder(code);
            Task encoding = () -> {
                encoder.encode(inputs, parity);
                Stream.of(units).forEach(ByteBuffer::clear);
            };
            Task decoding = () -> {
                decoder.decode(survivors, erased, rebuilt);
                Stream.of(units).forEach(ByteBuffer::clear);
            };
            Turns.warm(encoding, CELL, 1);
            rebuilt[0].put(0, new byte[CELL]);
            Turns.warm(decoding, CELL, 1);
            OutputCheck.same(MemorySegment.ofBuffer(units[0]), MemorySegment.ofBuffer(rebuilt[0]), coder);
            encoders.put(coder, encoding);
            decoders.put(coder, decoding);
        }
        String name = "RS-" + data + "-" + lost + " " + kind;
        Readings.print(name + " encode", Turns.gigabytesPerSecond((long) data * CELL, encoders));
        Readings.print(name + " decode", Turns.gigabytesPerSecond((long) data * CELL, decoders));
    }
}
