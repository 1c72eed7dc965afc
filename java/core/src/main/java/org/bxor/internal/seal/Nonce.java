package org.bxor.internal.seal;

import java.nio.ByteBuffer;

/** The twelve bytes that tie a chunk to its place in a stream. */
final class Nonce {
    private Nonce() {}

    static byte[] of(long position, boolean last) {
        return ByteBuffer.allocate(12).putLong(position).putInt(last ? 1 : 0).array();
    }
}
