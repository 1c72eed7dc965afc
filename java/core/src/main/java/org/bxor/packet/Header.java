package org.bxor.packet;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import org.bxor.internal.latin.CodeLimits;
import org.jspecify.annotations.Nullable;

/**
 * The fixed fields of a packet, as docs/formats.md gives them. The combination, the payload and a checksum follow.
 *
 * @param packets n, the source packets in a generation
 * @param length the true length of the whole message
 * @param generation the generation's number within its message
 * @param payload the bytes of coded data in every packet of this message
 */
record Header(int packets, int path, long stream, long message, int length, int generation, int payload) {
    static final int VERSION = 1;
    static final int BYTES = 31;
    static final int CHECKSUM_BYTES = 4;
    static final int MAX_PAYLOAD = 0xFFFF;
    static final int MAX_MESSAGE = 1 << 30;

    static int overhead(int packets) {
        return BYTES + Math.ceilDiv(packets, 8) + CHECKSUM_BYTES;
    }

    /** Reads the fields from the start of a big-endian buffer that holds at least {@link #BYTES}. */
    static Header read(ByteBuffer packet) {
        return new Header(
                packet.getChar(1),
                packet.getChar(3),
                packet.getLong(5),
                packet.getLong(13),
                packet.getInt(21),
                packet.getInt(25),
                packet.getChar(29));
    }

    /** Returns why the packet cannot be trusted, or null if it is whole and well formed. */
    static @Nullable Receipt fault(ByteBuffer packet) {
        int size = packet.limit();
        if (size > 0 && packet.get(0) != VERSION) {
            return Receipt.UNKNOWN_VERSION;
        }
        if (size < BYTES) {
            return Receipt.DAMAGED;
        }
        Header header = read(packet);
        boolean sound = size == header.size()
                && header.packets >= 1
                && header.packets <= CodeLimits.MAX_PACKETS
                && header.path < header.packets
                && header.message >= 0
                && header.message < Long.MAX_VALUE
                && header.length >= 0
                && header.length <= MAX_MESSAGE
                && (header.payload == 0) == (header.length == 0)
                && header.generation >= 0
                && header.generation < header.generations()
                && (packet.get(header.payloadOffset() - 1) & 0xFF) >> ((header.packets - 1) % 8 + 1) == 0
                && packet.getInt(size - CHECKSUM_BYTES) == checksum(packet, size);
        return sound ? null : Receipt.DAMAGED;
    }

    private static int checksum(ByteBuffer packet, int size) {
        CRC32C crc = new CRC32C();
        crc.update(packet.slice(0, size - CHECKSUM_BYTES));
        return (int) crc.getValue();
    }

    int size() {
        return overhead(packets) + payload;
    }

    int payloadOffset() {
        return BYTES + Math.ceilDiv(packets, 8);
    }

    int generationBytes() {
        return packets * payload;
    }

    int generations() {
        return length == 0 ? 1 : Math.ceilDiv(length, generationBytes());
    }

    /** Whether two packets of one message describe it alike. */
    boolean agreesWith(Header other) {
        return packets == other.packets && length == other.length && payload == other.payload;
    }

    long[] combination(ByteBuffer packet) {
        long[] words = new long[Math.ceilDiv(packets, Long.SIZE)];
        for (int i = 0; i < payloadOffset() - BYTES; i++) {
            words[i / 8] |= (packet.get(BYTES + i) & 0xFFL) << (8 * i);
        }
        return words;
    }

    /** Returns a whole packet with this header. The bitmap is as {@link BitSet#toByteArray} gives it. */
    byte[] write(byte[] bitmap, MemorySegment payloads, long offset) {
        byte[] bytes = new byte[size()];
        ByteBuffer packet = ByteBuffer.wrap(bytes);
        packet.put((byte) VERSION)
                .putChar((char) packets)
                .putChar((char) path)
                .putLong(stream)
                .putLong(message);
        packet.putInt(length).putInt(generation).putChar((char) payload).put(bitmap);
        MemorySegment.copy(payloads, JAVA_BYTE, offset, bytes, payloadOffset(), payload);
        packet.putInt(bytes.length - CHECKSUM_BYTES, checksum(packet, bytes.length));
        return bytes;
    }
}
