package org.bxor.benchmarks.erasure;

import static org.bxor.benchmarks.erasure.ErasureRun.OURS;
import static org.bxor.benchmarks.erasure.ErasureRun.PEER;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.apache.hadoop.io.erasurecode.rawcoder.RSRawErasureCoderFactory;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureCoderFactory;
import org.bxor.benchmarks.harness.Processes;
import org.bxor.benchmarks.harness.Readings;
import org.bxor.benchmarks.harness.Turns;
import org.bxor.benchmarks.peers.HadoopStripe;
import org.bxor.benchmarks.report.Section;
import org.bxor.cli.kernel.Task;
import org.bxor.hadoop.BxorRawErasureCoderFactory;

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
            measure(code[0], code[1], "heap", ByteBuffer::allocate);
            measure(code[0], code[1], "direct", ByteBuffer::allocateDirect);
        }
    }

    private static void measure(int data, int parity, String kind, IntFunction<ByteBuffer> allocator) {
        Map<String, Task> encoders = new LinkedHashMap<>();
        Map<String, Task> decoders = new LinkedHashMap<>();
        for (String coder : List.of(OURS, PEER)) {
            RawErasureCoderFactory factory =
                    coder.equals(OURS) ? new BxorRawErasureCoderFactory() : new RSRawErasureCoderFactory();
            HadoopStripe stripe = new HadoopStripe(factory, data, parity, CELL, allocator);
            Turns.warm(stripe::encode, 1);
            Turns.warm(stripe::decode, 1);
            stripe.check();
            encoders.put(coder, stripe::encode);
            decoders.put(coder, stripe::decode);
        }
        String name = "RS-" + data + "-" + parity + " " + kind;
        Readings.print(name + " encode", Turns.gigabytesPerSecond((long) data * CELL, encoders));
        Readings.print(name + " decode", Turns.gigabytesPerSecond((long) data * CELL, decoders));
    }
}
