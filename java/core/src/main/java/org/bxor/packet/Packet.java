package org.bxor.packet;

/** A coded packet, ready to send. Its bytes describe themselves; the other values tell the sender where and when. */
public final class Packet {
    private final long message;
    private final int generation;
    private final int path;
    private final int phase;
    private final byte[] bytes;

    Packet(long message, int generation, int path, int phase, byte[] bytes) {
        this.message = message;
        this.generation = generation;
        this.path = path;
        this.phase = phase;
        this.bytes = bytes;
    }

    /** Returns the number of its message. */
    public long message() {
        return message;
    }

    /** Returns the path on which to send it, from 0. */
    public int path() {
        return path;
    }

    /** Returns its place, from 0, among the packets of its path and generation. Repair packets come last. */
    public int phase() {
        return phase;
    }

    /** Returns its generation within its message, from 0. */
    public int generation() {
        return generation;
    }

    /** Returns the bytes to send, header included. The array is the caller's to keep; it is not a copy. */
    public byte[] bytes() {
        return bytes;
    }
}
