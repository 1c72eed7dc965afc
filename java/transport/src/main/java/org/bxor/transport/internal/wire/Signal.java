package org.bxor.transport.internal.wire;

import java.nio.ByteBuffer;

/** After the handshake, every message starts with one of these and a 64-bit value. */
public final class Signal {
    public static final int BYTES = 9;

    public static final int PING = 0;
    public static final int OPENING = 1;
    public static final int FRAME = 2;
    public static final int ABORT = 3;
    public static final int DONE = 4;
    public static final int CONSUMED = 5;
    public static final int QUIT = 6;
    // Since version 2.
    public static final int RESUME = 7;
    public static final int OTHER_TRANSFER = 8;
    public static final int PROGRESS = 9;

    /** In a sender's ping, with spares: a link before this one is bringing a frame. */
    public static final int FRAME_ON_ITS_WAY = 2;

    /** The frames that a sender may be ahead of what its receiver has consumed. */
    public static final int WINDOW = 32;

    private Signal() {}

    public static byte[] of(int type, long value) {
        return ByteBuffer.allocate(BYTES).put((byte) type).putLong(value).array();
    }

    public static long valueOf(byte[] signal) {
        return ByteBuffer.wrap(signal).getLong(1);
    }
}
