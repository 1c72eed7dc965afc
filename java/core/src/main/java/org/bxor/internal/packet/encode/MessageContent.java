package org.bxor.internal.packet.encode;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import org.bxor.internal.packet.format.ReusableArray;

/** The message that is being written, in one buffer or several. It is read in order. One object serves for every message. */
final class MessageContent {
    private static final MemorySegment[] NONE = {};

    private MemorySegment part = MemorySegment.NULL;
    private MemorySegment[] parts = NONE;
    private int nextPart;
    private long partStart;
    private long length;

    /** Takes the bytes between the buffer's position and limit. */
    void set(ByteBuffer message) {
        clear();
        part = MemorySegment.ofBuffer(message);
        length = part.byteSize();
    }

    void set(ByteBuffer[] message) {
        clear();
        parts = new MemorySegment[message.length];
        for (int i = 0; i < parts.length; i++) {
            parts[i] = MemorySegment.ofBuffer(message[i]);
            length += parts[i].byteSize();
        }
    }

    void clear() {
        part = MemorySegment.NULL;
        parts = NONE;
        nextPart = 0;
        partStart = 0;
        length = 0;
    }

    long length() {
        return length;
    }

    /** Moves on to the part that holds a byte, and returns where that byte is within it. */
    long seek(long position) {
        while (position >= partStart + part.byteSize() && nextPart < parts.length) {
            partStart += part.byteSize();
            part = parts[nextPart++];
        }
        return position - partStart;
    }

    MemorySegment part() {
        return part;
    }

    void copy(long position, ReusableArray to, int bytes) {
        for (long done = 0; done < bytes; ) {
            long offset = seek(position + done);
            long piece = Math.min(bytes - done, part.byteSize() - offset);
            MemorySegment.copy(part, offset, to.segment, done, piece);
            done += piece;
        }
    }
}
