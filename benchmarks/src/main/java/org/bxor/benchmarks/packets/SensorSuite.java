package org.bxor.benchmarks.packets;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;
import org.bxor.BalancedCode;
import org.bxor.Codec;
import org.bxor.Mode;
import org.bxor.benchmarks.harness.BufferShape;
import org.bxor.benchmarks.harness.Readings;
import org.bxor.benchmarks.harness.Timing;
import org.bxor.benchmarks.report.CsvTable;
import org.bxor.benchmarks.report.Figure;
import org.bxor.benchmarks.report.Section;
import org.bxor.cli.contest.Task;
import org.bxor.packet.Packet;
import org.bxor.packet.PacketConsumer;
import org.bxor.packet.PacketDecoder;
import org.bxor.packet.PacketEncoder;
import org.bxor.packet.PacketOptions;

/** Compact and keyed packets: their speed beside version 2, and their cost beside sending copies. */
public final class SensorSuite {
    private static final SecretKey KEY = new SecretKeySpec(BufferShape.randomBytes(32), "AES");
    private static final int READINGS = 100_000;
    private static final double LOSS = 0.1;

    /** On one path, each spare is as good as a copy. */
    private static final List<Way> WAYS = List.of(
            new Way("two copies", 1, 1),
            new Way("three copies", 1, 2),
            new Way("any two of three", 2, 1),
            new Way("any two of four", 2, 2));

    private record Way(String name, int paths, int spares) {}

    private record Cost(int bytes, String arriving) {}

    private SensorSuite() {}

    public static void run(Section section) throws IOException, InterruptedException {
        Readings speeds = Readings.from(List.of(), SensorSuite.class);
        section.paragraph(
                "Keyed messages of 1 KB are %s times as fast as sealed ones. Compact messages of 16 KB run at %s of the speed of version 2."
                        .formatted(
                                Figure.number(speeds.ratio("1000", "keyed", "sealed")),
                                Figure.number(speeds.ratio("16000", "compact", "version 2"))));
        section.table("A reading of 20 bytes as", "Bytes in all", "Keyed", "Arrive at 10% loss");
        CsvTable table =
                section.csv("sensors", "reading bytes", "sent as", "bytes", "keyed bytes", "arrive", "keyed arrive");
        for (int length : new int[] {20, 200}) {
            for (Way way : WAYS) {
                Cost plain = cost(way, length, false);
                Cost keyed = cost(way, length, true);
                table.row(length, way.name, plain.bytes, keyed.bytes, plain.arriving, keyed.arriving);
                if (length == 20) {
                    section.row(way.name, plain.bytes, keyed.bytes, plain.arriving);
                }
            }
        }
    }

    private static Cost cost(Way way, int length, boolean isKeyed) {
        PacketEncoder.Builder builder =
                PacketEncoder.builder(Codec.of(BalancedCode.forPaths(way.paths))).compact(true).stream(1)
                        .sparePaths(way.spares);
        PacketEncoder encoder = (isKeyed ? builder.key(KEY) : builder).build();
        int[] arrived = {0};
        PacketDecoder decoder = PacketDecoder.of(optionsFor(isKeyed), (_, _, _) -> arrived[0]++);
        byte[] reading = BufferShape.randomBytes(length);
        List<Packet> first = encoder.encode(reading);
        SplittableRandom random = new SplittableRandom(1);
        for (int i = 0; i < READINGS; i++) {
            encoder.encode(reading).stream()
                    .filter(_ -> random.nextDouble() >= LOSS)
                    .forEach(packet -> decoder.accept(packet.bytes()));
        }
        return new Cost(
                first.stream().mapToInt(packet -> packet.bytes().length).sum(),
                String.format(Locale.ROOT, "%.1f%%", 100.0 * arrived[0] / READINGS));
    }

    private static PacketOptions optionsFor(boolean isKeyed) {
        return isKeyed ? PacketOptions.defaults().withKeys(_ -> KEY) : PacketOptions.defaults();
    }

    /** Encodes and decodes 12 packets on 3 paths, each kind taking its turns in this one JVM. */
    public static void main(String[] args) {
        for (int length : new int[] {1000, 16000}) {
            Map<String, Task> trips = new LinkedHashMap<>();
            trips.put("version 2", trip(length, false, builder -> builder));
            trips.put("compact", trip(length, false, builder -> builder.compact(true)));
            trips.put("sealed", trip(length, false, builder -> builder.mode(Mode.sealed())));
            trips.put("keyed", trip(length, true, builder -> builder.key(KEY)));
            trips.values().forEach(trip -> Timing.warm(trip, 1.5));
            Readings.print(String.valueOf(length), Timing.gigabytesPerSecond(length, trips));
        }
    }

    private static Task trip(int length, boolean isKeyed, UnaryOperator<PacketEncoder.Builder> settings) {
        PacketEncoder encoder = settings.apply(PacketEncoder.builder(Codec.of(BalancedCode.forPaths(3, 12, 1)))
                        .maxPacketSize(PacketFlow.DATAGRAM))
                .build();
        ByteBuffer message = ByteBuffer.wrap(BufferShape.randomBytes(length));
        long[] owed = {0};
        PacketDecoder decoder = PacketDecoder.of(
                optionsFor(isKeyed), (_, number, got) -> owed[0] -= number % 1024 > 0 || got.equals(message) ? 1 : 0);
        PacketConsumer link = (_, packet) -> decoder.accept(packet);
        return () -> {
            owed[0]++;
            encoder.encode(message, link);
            if (owed[0] != 0) {
                throw new IllegalStateException("a message is wrong or missing");
            }
        };
    }
}
