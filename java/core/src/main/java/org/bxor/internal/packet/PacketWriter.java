package org.bxor.internal.packet;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.bxor.BitMatrix;
import org.bxor.Kernel;
import org.bxor.internal.engine.Engine;
import org.bxor.packet.PacketConsumer;

/** What both versions do alike: cut a message into generations, code each, and lend out its packets. Not thread-safe. */
public abstract sealed class PacketWriter permits Version1Writer, Version2Writer {
    final Header header = new Header();
    /** The shape of a message that fills one generation. */
    final Shape full;

    private final CRC32C checksum = new CRC32C();
    private final Block packet;
    private final Engine encoder;
    private final BitMatrix rows;
    private Block padded = Block.EMPTY;
    private long nextMessage;
    private boolean writing;

    /** @param rows what each of the first slots holds */
    PacketWriter(Shape full, long stream, BitMatrix rows, Kernel kernel) {
        this.full = full;
        this.rows = rows;
        header.stream = stream;
        header.shape = full;
        packet = new Block(full.size);
        encoder = new Engine(rows, kernel);
    }

    /** The shape with the longest payload that fits a datagram budget. */
    static Shape fullShape(long code, int maxPacketSize) {
        Shape empty = new Shape(code, 0, 0);
        int least = empty.size + empty.inWholeSlices(Math.ceilDiv(empty.tagBytes() + 1, empty.packets));
        if (maxPacketSize < least) {
            throw new IllegalArgumentException(
                    "a packet of this code needs at least " + least + " bytes, not " + maxPacketSize);
        }
        int payload = Math.min(maxPacketSize - empty.size, Shape.MAX_PAYLOAD) / empty.bits * empty.bits;
        return new Shape(code, empty.packets * payload - empty.tagBytes(), payload);
    }

    /** Spreads a message evenly, because a source packet of padding alone would help an eavesdropper. */
    static Shape shapeOf(Shape full, int length) {
        if (length > Shape.MAX_MESSAGE) {
            throw new IllegalArgumentException("a message has at most 1 GiB, not " + length + " bytes");
        }
        int each = Math.ceilDiv(length, Math.max(1, Math.ceilDiv(length, full.capacity)));
        int withTag = full.version == 1 ? each : Math.max(1, each) + full.tagBytes();
        return new Shape(full.code, length, full.inWholeSlices(Math.ceilDiv(withTag, full.packets)));
    }

    public int generationCapacity() {
        return full.capacity;
    }

    /** The number of the message that is being written. */
    public long message() {
        return header.message;
    }

    /** The generation of the packet that is lent out. */
    public int generation() {
        return header.generation;
    }

    /** The place on its path of the packet that is lent out. */
    public int index() {
        return header.index;
    }

    /** Leaves the buffer's position alone. */
    public void write(ByteBuffer message, int repairs, PacketConsumer consumer) {
        if (writing) {
            throw new IllegalStateException("an encoder cannot be called from its own consumer");
        }
        if (header.shape.length != message.remaining()) {
            header.shape = shapeOf(full, message.remaining());
        }
        // Counted first: if the consumer throws, the next message must not share this one's number.
        header.message = nextMessage++;
        writing = true;
        try {
            MemorySegment content = MemorySegment.ofBuffer(message);
            for (header.generation = 0; header.generation < header.shape.generations; header.generation++) {
                writeGeneration(content, repairs, consumer);
            }
        } finally {
            writing = false;
        }
    }

    /** Writes the generation that the header names. */
    abstract void writeGeneration(MemorySegment message, int repairs, PacketConsumer consumer);

    /** Overwrites the end of a generation that its message does not fill. */
    abstract void pad(byte[] source, int start, int end);

    /** Writes the bitmaps of the code's own packets. */
    final void writeBitmaps(Slots slots) {
        for (int slot = 0; slot < rows.rows(); slot++) {
            byte[] bitmap = Arrays.copyOf(rows.row(slot).toByteArray(), full.bitmapBytes);
            System.arraycopy(bitmap, 0, slots.block.bytes, slots.offset(Shape.BITMAP, slot), bitmap.length);
        }
    }

    /** Codes this generation's part of a plain message into the payloads. */
    final void encodePlain(MemorySegment message, Slots slots) {
        Shape shape = header.shape;
        long start = (long) header.generation * shape.capacity;
        int length = shape.lengthOf(header.generation);
        if (length == shape.capacity) {
            encode(message, start, slots, Shape.PAYLOAD);
        } else {
            Block source = sourceBlock();
            MemorySegment.copy(message, start, source.segment, 0, length);
            pad(source.bytes, length, shape.capacity);
            encode(source.segment, 0, slots, Shape.PAYLOAD);
        }
    }

    /** Room for the source packets of one generation. */
    final Block sourceBlock() {
        padded = padded.atLeast(header.shape.generationBytes());
        return padded;
    }

    final void encode(MemorySegment source, long start, Slots slots, int field) {
        encoder.apply(source, start, slots.block.segment, slots.offset(field, 0), header.shape.bytesOf(field));
    }

    final void lend(Slots slots, int slot, int path, int index, PacketConsumer consumer) {
        header.path = path;
        header.index = index;
        header.writePacket(slots, slot, checksum, packet.bytes);
        consumer.accept(path, packet.lend(header.shape.size));
    }
}
