package org.bxor.packet;

/** A message that a {@link PacketDecoder} has put together. */
public final class Message {
    private final long number;
    private final byte[] bytes;

    Message(long number, byte[] bytes) {
        this.number = number;
        this.bytes = bytes;
    }

    /** Returns its number in its stream. The encoder counts from 0, and messages may finish in any order. */
    public long number() {
        return number;
    }

    /** Returns its content, at its true length. The array is the caller's to keep; it is not a copy. */
    public byte[] bytes() {
        return bytes;
    }
}
