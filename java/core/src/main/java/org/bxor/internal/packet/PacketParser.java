package org.bxor.internal.packet;
import org.bxor.packet.Receipt;
import java.util.zip.CRC32C;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Checks one packet at a time, and holds its fields and its bytes until the next. */
final class PacketParser {
    private static final int MAX_SIZE = Shape.MAX_PAYLOAD + 256;
    private static final int RECENT_SHAPES = 64;

    final Header header = new Header();

    private final CRC32C checksum = new CRC32C();
    /** Senders take turns at a socket, so the last shape alone would not do. */
    private final @Nullable Shape[] shapes = new Shape[RECENT_SHAPES];

    private byte[] copy = {};
    private byte[] bytes = copy;
    private int start;

    /** Returns why the packet cannot be trusted, or null if it is whole and well formed. The buffer is left alone. */
    @Nullable
    Receipt parse(ByteBuffer packet) {
        int size = packet.remaining();
        if (packet.hasArray()) {
            return parse(packet.array(), packet.arrayOffset() + packet.position(), size);
        }
        // A checksum of the buffer itself would move its position, or cost a view of it.
        int taken = Math.min(size, MAX_SIZE);
        if (copy.length < taken) {
            copy = new byte[Math.max(taken, 2 * copy.length)];
        }
        packet.get(packet.position(), copy, 0, taken);
        return parse(copy, 0, size);
    }

    @Nullable
    Receipt parse(byte[] packet, int at, int size) {
        int version = size == 0 ? 1 : packet[at];
        if (version != 1 && version != 2) {
            return Receipt.UNKNOWN_VERSION;
        }
        if (size < (version == 1 ? Header.BYTES_1 : Header.BYTES_2) || size > MAX_SIZE) {
            return Receipt.DAMAGED;
        }
        checksum.reset();
        checksum.update(packet, at, size - Shape.CHECKSUM_BYTES);
        if ((int) checksum.getValue() != BigEndian.getInt(packet, at + size - Shape.CHECKSUM_BYTES)) {
            return Receipt.DAMAGED;
        }
        Shape shape = version == 1
                ? shapeOf(Shape.codeOfVersion1(BigEndian.getChar(packet, at + 1)), BigEndian.getInt(packet, at + 21), size)
                : shapeOf(BigEndian.getLong(packet, at), BigEndian.getInt(packet, at + 32), size);
        if (shape == null || (version == 1 && shape.payload != BigEndian.getChar(packet, at + 29))) {
            return Receipt.DAMAGED;
        }
        header.shape = shape;
        bytes = packet;
        start = at;
        return header.read(packet, at) ? null : Receipt.DAMAGED;
    }

    private @Nullable Shape shapeOf(long code, int length, int size) {
        int place = (int) (((code + length) * 0x9E37_79B9_7F4A_7C15L) >>> 58);
        Shape shape = shapes[place];
        if (shape != null && shape.code == code && shape.length == length && shape.size == size) {
            return shape;
        }
        int payload = Shape.isSound(code) ? size - new Shape(code, 0, 0).size : -1;
        if (payload < 0) {
            return null;
        }
        shape = new Shape(code, length, payload);
        if (!shape.isValid()) {
            return null;
        }
        shapes[place] = shape;
        return shape;
    }

    void copyBodyTo(Slots slots, int slot) {
        slots.put(slot, bytes, start + header.shape.headerBytes);
    }
}
