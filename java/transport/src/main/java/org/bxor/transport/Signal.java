package org.bxor.transport;

import java.nio.ByteBuffer;

/** After the handshake, every message starts with one of these and a 64-bit value. */
final class Signal {
    static final int BYTES = 9;

    static final int PING = 0;
    static final int OPENING = 1;
    static final int FRAME = 2;
    static final int ABORT = 3;
    static final int DONE = 4;
    static final int CONSUMED = 5;
    static final int QUIT = 6;

    /** The frames that a sender may be ahead of what its receiver has consumed. */
    static final int WINDOW = 32;

    private Signal() {}

    static byte[] of(int type, long value) {
        return ByteBuffer.allocate(BYTES).put((byte) type).putLong(value).array();
    }

    static long valueOf(byte[] signal) {
        return ByteBuffer.wrap(signal).getLong(1);
    }
}
