package org.bxor.share;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.Provider;
import java.security.SecureRandomSpi;
import java.security.Security;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32C;
import org.bxor.Plain;
import org.bxor.internal.share.format.Block;
import org.bxor.internal.share.format.Layout;

/** Does what a dishonest provider would: gives an altered share new checksums, following docs/formats.md. */
final class Forger {
    private Forger() {}

    private static int crc(byte[] bytes, int offset, int length) {
        CRC32C crc = new CRC32C();
        crc.update(bytes, offset, length);
        return (int) crc.getValue();
    }

    static byte[] flipped(byte[] share, int at) {
        byte[] flipped = share.clone();
        flipped[at] ^= (byte) (1 << at % 8);
        return flipped;
    }

    /** Mends as many checksums as the share's own claims allow. */
    static byte[] rechecksummed(byte[] original) {
        byte[] share = original.clone();
        if (share.length < 35) {
            return share;
        }
        ByteBuffer bytes = ByteBuffer.wrap(share).putInt(31, crc(share, 0, 31));
        Layout layout;
        try {
            layout = InMemory.layoutOf(share);
        } catch (IOException e) {
            return share;
        }
        for (int start = 35, position = 0; start + 8 <= share.length; position++) {
            Block block = Block.ofField(position, bytes.getInt(start));
            if (!block.isPossibleIn(layout) || start + 8 + block.payloadBytes(layout) > share.length) {
                break;
            }
            int covered = 4 + block.payloadBytes(layout);
            byte[] bound = ByteBuffer.allocate(43)
                    .put(share, 0, 31)
                    .putLong(position)
                    .putInt(crc(share, start, covered))
                    .array();
            bytes.putInt(start + covered, crc(bound, 0, bound.length));
            start += covered + 4;
        }
        return share;
    }

    /** Splits other content under the header of a real set, with a key of the forger's own. */
    static List<byte[]> underHeaderOf(byte[] real, byte[] content) throws IOException {
        ShareSet set = InMemory.layoutOf(real).set();
        Security.insertProviderAt(new KnownIdProvider(HexFormat.of().parseHex(set.id())), 1);
        try {
            return InMemory.split(set.mode(), set.need(), set.shares(), content);
        } finally {
            Security.removeProvider("forger");
        }
    }

    private static final class KnownIdProvider extends Provider {
        KnownIdProvider(byte[] id) {
            super("forger", "1", "draws the id of a real set");
            putService(new Provider.Service(this, "SecureRandom", "forger", "none", null, null) {
                @Override
                public Object newInstance(Object unused) {
                    return new KnownId(id);
                }
            });
        }
    }

    private static final class KnownId extends SecureRandomSpi {
        private final byte[] id;

        KnownId(byte[] id) {
            this.id = id;
        }

        @Override
        protected void engineNextBytes(byte[] bytes) {
            System.arraycopy(bytes.length == id.length ? id : Plain.bytes(bytes.length, 1), 0, bytes, 0, bytes.length);
        }

        @Override
        protected void engineSetSeed(byte[] seed) {
            throw new UnsupportedOperationException();
        }

        @Override
        protected byte[] engineGenerateSeed(int length) {
            throw new UnsupportedOperationException();
        }
    }

    /** Changes a byte of the header, and mends the header's checksum alone. */
    static byte[] withHeaderByte(byte[] share, int at, int value) {
        byte[] changed = share.clone();
        changed[at] = (byte) value;
        return ByteBuffer.wrap(changed).putInt(31, crc(changed, 0, 31)).array();
    }

    /** Takes bytes out, and puts others in their place. */
    static byte[] spliced(byte[] share, int at, int dropped, byte[] added) {
        int resume = Math.min(at + dropped, share.length);
        return ByteBuffer.allocate(at + added.length + share.length - resume)
                .put(share, 0, at)
                .put(added)
                .put(share, resume, share.length - resume)
                .array();
    }
}
