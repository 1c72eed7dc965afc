package org.bxor.benchmarks.packets;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.zip.CRC32C;
import org.bxor.Codec;
import org.bxor.benchmarks.harness.BufferShape;
import org.bxor.benchmarks.harness.Meter;
import org.bxor.benchmarks.harness.OutputCheck;
import org.bxor.packet.PacketConsumer;
import org.bxor.packet.PacketDecoder;
import org.bxor.packet.PacketEncoder;
import org.bxor.packet.PacketOptions;

/** One sender, one link and one receiver, on buffers of one kind. The link is left out of the measurements. */
final class PacketFlow {
    static final int DATAGRAM = 1450;

    /** The largest payload that fits a datagram and suits the engine. It is the yardstick's, and kinder to it than ours. */
    private static final int PARTS_PAYLOAD = 1408;

    private static final int PACKETS_IN_BATCH = 128;

    private final Codec codec;
    private final PacketEncoder encoder;
    private final PacketDecoder decoder = PacketDecoder.of(PacketOptions.defaults(), this::deliver);
    private final double loss;
    private final SplittableRandom random = new SplittableRandom(1);
    private final int messages;
    private final ByteBuffer message;
    private final ByteBuffer[] datagrams = new ByteBuffer[2 * PACKETS_IN_BATCH];
    private final ByteBuffer source;
    private final ByteBuffer coded;
    private final CRC32C checksum = new CRC32C();
    private final PacketConsumer link = this::carry;
    private final PacketConsumer nowhere = (_, packet) -> lastByte = packet.get(packet.limit() - 1);
    private int arrived;
    private long delivered;
    private boolean checks;
    byte lastByte;

    PacketFlow(Codec codec, PacketEncoder encoder, double loss, IntFunction<ByteBuffer> buffers) {
        this.codec = codec;
        this.encoder = encoder;
        this.loss = loss;
        int packets = codec.code().packets();
        messages = PACKETS_IN_BATCH / packets;
        // One byte short of a generation, since most messages need padding.
        int length = encoder.generationCapacity() - 1;
        message = buffers.apply(length).put(BufferShape.randomBytes(length)).flip();
        Arrays.setAll(datagrams, _ -> buffers.apply(DATAGRAM));
        source = buffers.apply(packets * PARTS_PAYLOAD)
                .put(BufferShape.randomBytes(packets * PARTS_PAYLOAD))
                .flip();
        coded = buffers.apply(packets * PARTS_PAYLOAD);
    }

    /** Each of these measures one batch, and returns its bytes of source data. */
    long parts(Meter meter) throws Throwable {
        meter.measure(() -> {
            for (int i = 0; i < messages; i++) {
                codec.encode(source, coded);
                for (int at = 0; at < coded.limit(); at += PARTS_PAYLOAD) {
                    checksum.reset();
                    checksum.update(datagrams[0]
                            .clear()
                            .put(0, coded, at, PARTS_PAYLOAD)
                            .limit(PARTS_PAYLOAD));
                    lastByte = (byte) checksum.getValue();
                }
            }
        });
        return (long) messages * source.limit();
    }

    long encode(Meter meter) throws Throwable {
        meter.measure(() -> send(nowhere));
        // The decoder never hears of these, as if they were lost.
        return (long) messages * message.limit();
    }

    long decode(Meter meter) throws Throwable {
        arrived = 0;
        delivered = 0;
        send(link);
        meter.measure(() -> {
            for (int i = 0; i < arrived; i++) {
                decoder.accept(datagrams[i]);
            }
        });
        return delivered;
    }

    void check() throws Throwable {
        checks = true;
        if (decode(new Meter()) + decode(new Meter()) == 0) {
            throw new IllegalStateException("no message arrived");
        }
    }

    private void send(PacketConsumer consumer) {
        for (int i = 0; i < messages; i++) {
            encoder.encode(message, consumer);
        }
    }

    private void carry(int unusedPath, ByteBuffer packet) {
        if (random.nextDouble() >= loss) {
            datagrams[arrived++].clear().put(packet).flip();
        }
    }

    private void deliver(long unusedStream, long unusedNumber, ByteBuffer content) {
        delivered += content.remaining();
        if (checks) {
            OutputCheck.same(MemorySegment.ofBuffer(message), MemorySegment.ofBuffer(content), "the packet decoder");
        }
    }
}
