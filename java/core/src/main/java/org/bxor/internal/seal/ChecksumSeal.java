package org.bxor.internal.seal;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/** Plain mode's tag: a CRC32C that travels inside the coded stream, and so checks the decoding from end to end. */
final class ChecksumSeal implements Seal {
    private final byte[] context;

    ChecksumSeal(byte[] context) {
        this.context = context.clone();
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public void close(long position, boolean last, byte[] content, int length, byte[] chunk) {
        if (chunk != content) {
            System.arraycopy(content, 0, chunk, 0, length);
        }
        ByteBuffer.wrap(chunk).putInt(length, tag(position, last, content, length));
    }

    @Override
    public boolean open(long position, boolean last, byte[] chunk, int length, byte[] content) {
        System.arraycopy(chunk, 0, content, 0, length);
        return ByteBuffer.wrap(chunk).getInt(length) == tag(position, last, content, length);
    }

    private int tag(long position, boolean last, byte[] content, int length) {
        CRC32C crc = new CRC32C();
        crc.update(context);
        crc.update(Nonce.of(position, last));
        crc.update(content, 0, length);
        return (int) crc.getValue();
    }
}
