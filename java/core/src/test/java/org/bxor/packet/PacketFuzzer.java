package org.bxor.packet;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.zip.CRC32C;

/** A Jazzer target. Its input is a run of packets, each after a length byte; most get their size and checksum mended. */
public final class PacketFuzzer {
    private static final int LIMIT = 1 << 20;

    private PacketFuzzer() {}

    public static void fuzzerTestOneInput(byte[] data) {
        Set<Long> delivered = new HashSet<>();
        PacketDecoder decoder = new PacketDecoder(PacketOptions.defaults().withMemoryLimit(LIMIT), message -> {
            if (!delivered.add(message.number()) || message.bytes().length > LIMIT) {
                throw new AssertionError("a message came twice, or passed the limit");
            }
        });
        for (int at = 0; at < data.length; at += 1 + (data[at] & 0x7F)) {
            byte[] packet = Arrays.copyOfRange(data, at + 1, at + 1 + (data[at] & 0x7F));
            byte[] sent = data[at] < 0 ? packet : mended(packet);
            Receipt first = decoder.accept(sent);
            if (decoder.accept(sent) != (first.isRefused() ? first : Receipt.REDUNDANT)) {
                throw new AssertionError("a duplicate was not ignored");
            }
        }
    }

    static byte[] mended(byte[] packet) {
        if (packet.length < Header.BYTES) {
            return packet;
        }
        byte[] sized =
                Arrays.copyOf(packet, Header.read(ByteBuffer.wrap(packet)).size());
        CRC32C crc = new CRC32C();
        crc.update(sized, 0, sized.length - 4);
        return ByteBuffer.wrap(sized)
                .putInt(sized.length - 4, (int) crc.getValue())
                .array();
    }
}
