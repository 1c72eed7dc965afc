package org.bxor.transport.internal.wire;

import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Cipher;
import org.bxor.Mode;
import org.bxor.internal.seal.Aead;

/**
 * Makes the tags for one direction of one connection. A tag is that of the JDK's AEAD, on a piece's bytes under the count of
 * earlier pieces as the nonce. The ciphertext is dropped, so that a frame stays where it is and serves several hops; that is
 * three times as fast as giving the JDK the bytes as associated data. Not thread-safe.
 */
public final class Authenticator {
    public static final int TAG_BYTES = Aead.TAG_BYTES;

    /** Small enough for the first-level cache. */
    private static final int STEP = 12 << 10;

    private final Aead aead;
    private byte[] in = {};
    private byte[] out = {};
    private long pieces;

    Authenticator(Mode mode, byte[] key) {
        aead = new Aead(mode, key);
    }

    /** The tag of the next piece, which is the readable bytes of the buffers end to end. They are left as they are. */
    public byte[] tag(ByteBuf... piece) {
        byte[] nonce = ByteBuffer.allocate(12).putLong(4, pieces++).array();
        int length = 0;
        for (ByteBuf part : piece) {
            length += part.readableBytes();
        }
        try {
            Cipher cipher = aead.start(Cipher.ENCRYPT_MODE, nonce, length);
            for (ByteBuf part : piece) {
                add(cipher, part);
            }
            int end = cipher.doFinal(out, 0);
            return Arrays.copyOfRange(out, end - TAG_BYTES, end);
        } catch (GeneralSecurityException e) {
            throw Aead.unusable(e);
        }
    }

    private void add(Cipher cipher, ByteBuf part) throws GeneralSecurityException {
        if (in.length < Math.min(STEP, part.readableBytes())) {
            in = new byte[Math.min(STEP, 2 * part.readableBytes())];
            out = new byte[in.length + 4 * TAG_BYTES];
        }
        for (int at = part.readerIndex(); at < part.writerIndex(); at += in.length) {
            int count = Math.min(in.length, part.writerIndex() - at);
            part.getBytes(at, in, 0, count);
            cipher.update(in, 0, count, out);
        }
    }
}
