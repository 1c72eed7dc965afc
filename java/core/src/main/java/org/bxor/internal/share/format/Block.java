package org.bxor.internal.share.format;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * What the blocks at one position have in common.
 *
 * @param length the bytes of content in this generation
 */
public record Block(long position, int length, boolean last) {
    private static final int CRC_POLYNOMIAL = 0x82F6_3B78;

    /** The block at a position unless it is the last. */
    public static Block full(Layout layout, long position) {
        return new Block(position, layout.fullLength(position), false);
    }

    public static Block ofField(long position, int field) {
        return new Block(position, field & Integer.MAX_VALUE, field < 0);
    }

    int field() {
        return last ? length | Integer.MIN_VALUE : length;
    }

    public boolean isPossibleIn(Layout layout) {
        return last ? position > 0 && length < layout.capacity() : length == layout.fullLength(position);
    }

    public int packetSize(Layout layout) {
        return layout.packetSize(position, length);
    }

    /** The bytes of packets in one share's block. */
    public int payloadBytes(Layout layout) {
        return layout.phases() * packetSize(layout);
    }

    /** The bytes of one share's block, with its length field and checksum. */
    public int frameBytes(Layout layout) {
        return Layout.BLOCK_FRAME + payloadBytes(layout);
    }

    /** The checksum of the length field and the packets that start at an index. It moves the buffer's position and limit. */
    public static int digest(ByteBuffer bytes, int at, int payloadBytes) {
        CRC32C crc = new CRC32C();
        crc.update(bytes.limit(at + Integer.BYTES + payloadBytes).position(at));
        bytes.clear();
        return (int) crc.getValue();
    }

    /** Binds a digest to its set, share and position. Apart, so that a nameless share can be tried under each index. */
    public int checksum(byte[] commonHeader, int index, int digest) {
        CRC32C crc = new CRC32C();
        crc.update(commonHeader);
        crc.update(ByteBuffer.allocate(13)
                .put((byte) index)
                .putLong(position)
                .putInt(digest)
                .array());
        return (int) crc.getValue();
    }

    /**
     * The one position, of the 2^32 around this one, at which a block would have the stated checksum. A CRC is linear, so
     * the difference between two checksums, run backwards over the digest and the position, is that between the positions.
     */
    public long positionWith(byte[] commonHeader, int index, int digest, int stated) {
        int difference = stated ^ checksum(commonHeader, index, digest);
        for (int bit = 0; bit < 2 * Integer.SIZE && difference != 0; bit++) {
            difference = difference < 0 ? (difference ^ CRC_POLYNOMIAL) << 1 | 1 : difference << 1;
        }
        return position ^ Integer.toUnsignedLong(Integer.reverseBytes(difference));
    }
}
