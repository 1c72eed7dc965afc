package org.bxor.benchmarks.packets;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.bxor.BalancedCode;
import org.bxor.Codec;
import org.bxor.Mode;
import org.bxor.benchmarks.harness.Meter;
import org.bxor.benchmarks.harness.Readings;
import org.bxor.benchmarks.report.Figure;
import org.bxor.packet.PacketEncoder;

/** Every case in one JVM, with the encoder, the decoder and their parts taking turns. */
@SuppressWarnings("deprecation") // What was released must keep working.
public final class PacketRun {
    private static final int ROUNDS = 41;
    private static final long TURN_NANOS = 3_000_000;
    private static final int WARM_ROUNDS = 150;

    private interface Batch {
        long run(Meter meter) throws Throwable;
    }

    private PacketRun() {}

    public static void main(String[] args) throws Throwable {
        for (int[] code : new int[][] {{12, 3, 2}, {64, 2, 8}}) {
            Codec codec = Codec.of(BalancedCode.forPaths(code[1], code[0], 1));
            String name = code[0] + " on " + code[1] + ", ";
            String lossy = name + code[2] + " repairs, 5% loss";
            for (String memory : List.of("heap", "direct")) {
                IntFunction<ByteBuffer> buffers =
                        memory.equals("heap") ? ByteBuffer::allocate : ByteBuffer::allocateDirect;
                measure(
                        name + "no loss, " + memory,
                        new PacketFlow(codec, builder(codec).build(), 0, buffers));
                measure(
                        lossy + ", " + memory,
                        new PacketFlow(codec, builder(codec).repairs(code[2]).build(), 0.05, buffers));
            }
            measure(
                    name + "a spare path",
                    new PacketFlow(codec, builder(codec).sparePaths(1).build(), 0, ByteBuffer::allocate));
            measure(
                    name + "sealed",
                    new PacketFlow(codec, builder(codec).mode(Mode.sealed()).build(), 0, ByteBuffer::allocate));
            measure(
                    name + "version 1",
                    new PacketFlow(codec, new PacketEncoder(codec, PacketFlow.DATAGRAM), 0, ByteBuffer::allocate));
        }
    }

    private static PacketEncoder.Builder builder(Codec codec) {
        return PacketEncoder.builder(codec).maxPacketSize(PacketFlow.DATAGRAM);
    }

    private static void measure(String name, PacketFlow flow) throws Throwable {
        List<Map.Entry<String, Batch>> batches = List.of(
                Map.entry("parts", flow::parts), Map.entry("encode", flow::encode), Map.entry("decode", flow::decode));
        double[][] speeds = new double[batches.size()][ROUNDS];
        double[][] garbage = new double[batches.size()][ROUNDS];
        for (int round = -WARM_ROUNDS; round < ROUNDS; round++) {
            for (int i = 0; i < batches.size(); i++) {
                Meter meter = new Meter();
                double bytes = 0;
                while (meter.nanos() < TURN_NANOS) {
                    bytes += batches.get(i).getValue().run(meter);
                }
                speeds[i][Math.max(round, 0)] = bytes / meter.nanos();
                garbage[i][Math.max(round, 0)] = meter.garbage() / bytes;
            }
        }
        flow.check();
        for (int i = 0; i < batches.size(); i++) {
            String what = batches.get(i).getKey();
            Readings.print(
                    name, Map.of(what, Figure.medianOf(speeds[i]), what + " garbage", Figure.medianOf(garbage[i])));
        }
    }
}
