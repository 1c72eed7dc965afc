package org.bxor.packet;

/** A coded packet, ready to send. Its bytes describe themselves; the other values tell the sender where and when. */
public final class Packet {
    private final Header header;
    private final int phase;
    private final byte[] bytes;

    Packet(Header header, int phase, byte[] bytes) {
        this.header = header;
        this.phase = phase;
        this.bytes = bytes;
    }

    /** Returns the number of its message. */
    public long message() {
        return header.message();
    }

    /** Returns the path on which to send it, from 0. */
    public int path() {
        return header.path();
    }

    /** Returns its place, from 0, among the packets of its path and generation. Repair packets come last. */
    public int phase() {
        return phase;
    }

    /** Returns its generation within its message, from 0. */
    public int generation() {
        return header.generation();
    }

    /** Returns the bytes to send, header included. The array is the caller's to keep; it is not a copy. */
    public byte[] bytes() {
        return bytes;
    }
}
