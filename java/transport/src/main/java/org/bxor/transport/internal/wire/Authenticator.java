package org.bxor.transport.internal.wire;

import io.netty.buffer.ByteBuf;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.SecretKey;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.bxor.Mode;
import org.bxor.internal.seal.AesWarmUp;

/**
 * Makes the tags for one direction of one connection. A tag is that of the JDK's AEAD, on a piece's bytes under the count of
 * earlier pieces as the nonce. The ciphertext is dropped, so that a frame stays where it is and serves several hops; that is
 * three times as fast as giving the JDK the bytes as associated data. Not thread-safe.
 */
public final class Authenticator {
    public static final int TAG_BYTES = 16;

    /** Small enough for the first-level cache. */
    private static final int STEP = 12 << 10;

    private final boolean aes;
    private final SecretKey key;
    private final Cipher cipher;
    private byte[] in = {};
    private byte[] out = {};
    private long pieces;

    Authenticator(Mode mode, byte[] key) {
        aes = mode == Mode.AES_256_GCM;
        this.key = new SecretKeySpec(key, aes ? "AES" : "ChaCha20");
        try {
            cipher = Cipher.getInstance(aes ? "AES/GCM/NoPadding" : "ChaCha20-Poly1305");
        } catch (GeneralSecurityException e) {
            throw unusable(e);
        }
    }

    /** The tag of the next piece, which is the readable bytes of the buffers end to end. They are left as they are. */
    public byte[] tag(ByteBuf... piece) {
        byte[] nonce = ByteBuffer.allocate(12).putLong(4, pieces++).array();
        try {
            cipher.init(
                    Cipher.ENCRYPT_MODE,
                    key,
                    aes ? new GCMParameterSpec(Byte.SIZE * TAG_BYTES, nonce) : new IvParameterSpec(nonce));
            for (ByteBuf part : piece) {
                add(part);
            }
            int end = cipher.doFinal(out, 0);
            return Arrays.copyOfRange(out, end - TAG_BYTES, end);
        } catch (GeneralSecurityException e) {
            throw unusable(e);
        }
    }

    private void add(ByteBuf part) throws GeneralSecurityException {
        if (aes) {
            AesWarmUp.before(part.readableBytes());
        }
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

    private static IllegalStateException unusable(GeneralSecurityException cause) {
        return new IllegalStateException(
                "this JVM's cryptography cannot authenticate a link: " + cause.getMessage(), cause);
    }
}
