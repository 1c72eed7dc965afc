package org.bxor.internal.packet.encode;

import static org.bxor.internal.math.Integers.ceilDiv;

import java.util.Arrays;
import java.util.zip.CRC32C;
import org.bxor.BitMatrix;
import org.bxor.Kernel;
import org.bxor.internal.engine.CachedMultiplier;
import org.bxor.internal.packet.format.Header;
import org.bxor.internal.packet.format.MessageShape;
import org.bxor.internal.packet.format.ReusableArray;
import org.bxor.internal.packet.format.Slots;
import org.bxor.packet.PacketConsumer;

/** What all versions do alike: cut a message into generations, code each, and lend out its packets. Not thread-safe. */
public abstract sealed class PacketWriter permits Version1Writer, Version2Writer {
    final Header header = new Header();
    /** The shape of a message that fills one generation. */
    final MessageShape full;

    private final CRC32C checksum = new CRC32C();
    final ReusableArray packet;
    private final CachedMultiplier encoder;
    private final BitMatrix rows;
    private ReusableArray padded = ReusableArray.EMPTY;

    /** @param rows what each of the first slots holds */
    PacketWriter(MessageShape full, int longestPacket, long stream, BitMatrix rows, Kernel kernel) {
        this.full = full;
        this.rows = rows;
        header.stream = stream;
        header.shape = full;
        packet = new ReusableArray(longestPacket);
        encoder = new CachedMultiplier(rows, kernel);
    }

    static int leastPacketSize(long code) {
        MessageShape empty = new MessageShape(code, 0, 0);
        return empty.size + empty.inWholeSlices(ceilDiv(empty.tagBytes() + 1, empty.packets));
    }

    /** The shape with the longest payload that fits a datagram budget. */
    static MessageShape fullShape(long code, int maxPacketSize) {
        MessageShape empty = new MessageShape(code, 0, 0);
        int least = leastPacketSize(code);
        if (maxPacketSize < least) {
            throw new IllegalArgumentException(
                    "a packet of this code needs at least " + least + " bytes, not " + maxPacketSize);
        }
        int payload = Math.min(maxPacketSize - empty.size, MessageShape.MAX_PAYLOAD) / empty.bits * empty.bits;
        return new MessageShape(code, empty.packets * payload - empty.tagBytes(), payload);
    }

    /** Spreads a message evenly, because a source packet of padding alone would help an eavesdropper. */
    static MessageShape shapeOf(MessageShape full, int length) {
        int each = ceilDiv(length, Math.max(1, ceilDiv(length, full.capacity)));
        int withTag = full.version == 1 ? each : Math.max(1, each) + full.tagBytes();
        return new MessageShape(full.code, length, full.inWholeSlices(ceilDiv(withTag, full.packets)));
    }

    static int checked(long bytes) {
        if (bytes > MessageShape.MAX_MESSAGE) {
            throw new IllegalArgumentException("a message has at most 1 GiB, not " + bytes + " bytes");
        }
        return (int) bytes;
    }

    MessageShape shapeFor(long number, int length) {
        return header.shape.length == length ? header.shape : shapeOf(full, length);
    }

    /** The longest message that always fits one generation. */
    int capacity() {
        return full.capacity;
    }

    boolean fitsOneGeneration(long number, long length) {
        return length <= full.capacity;
    }

    /** Sets the header for a message, or refuses it. */
    void begin(long number, long length, int repairs) {
        header.shape = shapeFor(number, checked(length));
        header.message = number;
        header.generation = 0;
    }

    /** Lends the next few packets of the message, and returns whether it has more. */
    abstract boolean lendNext(MessageContent message, PacketConsumer consumer);

    /** Overwrites the end of a generation that its message does not fill. */
    abstract void pad(byte[] source, int start, int end);

    /** Writes the bitmaps of the code's own packets. */
    final void writeBitmaps(Slots slots) {
        for (int slot = 0; slot < rows.rows(); slot++) {
            byte[] bitmap = Arrays.copyOf(rows.row(slot).toByteArray(), full.bitmapBytes);
            System.arraycopy(bitmap, 0, slots.block.bytes, slots.offset(MessageShape.BITMAP, slot), bitmap.length);
        }
    }

    /** Codes this generation's part of a plain message into the payloads. */
    final void encodePlain(MessageContent message, Slots slots) {
        MessageShape shape = header.shape;
        long start = (long) header.generation * shape.capacity;
        int length = shape.lengthOf(header.generation);

        if (length == shape.capacity && length <= message.seek(start)) {
            encode(message.owner(), message.offsetOf(start), slots, MessageShape.PAYLOAD);
        } else {
            ReusableArray source = sourceBlock();
            message.copy(start, source, length);
            pad(source.bytes, length, shape.capacity);
            encode(source.bytes, 0, slots, MessageShape.PAYLOAD);
        }
    }

    /** Room for the source packets of one generation. */
    final ReusableArray sourceBlock() {
        padded = padded.atLeast(header.shape.generationBytes());
        return padded;
    }

    final void encode(Object source, long start, Slots slots, int field) {
        encoder.applyToChecked(source, start, slots.block.bytes, slots.offset(field, 0), header.shape.bytesOf(field));
    }

    void lend(Slots slots, int slot, int path, int index, PacketConsumer consumer) {
        header.path = path;
        header.index = index;
        header.writePacket(slots, slot, checksum, packet.bytes);
        consumer.accept(path, packet.lend(header.shape.size));
    }
}
