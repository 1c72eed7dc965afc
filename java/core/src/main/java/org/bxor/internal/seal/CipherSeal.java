package org.bxor.internal.seal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.security.GeneralSecurityException;
import javax.crypto.AEADBadTagException;
import javax.crypto.Cipher;
import javax.crypto.KDF;
import javax.crypto.SecretKey;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.HKDFParameterSpec;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.bxor.Mode;

/** The sealed modes: authenticated encryption under a key that HKDF-SHA-256 derives from generation 0. */
final class CipherSeal implements Seal {
    private static final String KEY_PURPOSE = "bxor content key";
    private static final int KEY_BYTES = 32;

    private final boolean aes;
    private final Cipher cipher;
    private final SecretKey key;
    private final byte[] context;
    private final int tagBytes;

    CipherSeal(Mode mode, byte[] keyMaterial, byte[] context) {
        aes = mode == Mode.AES_256_GCM;
        tagBytes = Seal.tagBytes(mode);
        this.context = context.clone();
        try {
            cipher = Cipher.getInstance(aes ? "AES/GCM/NoPadding" : "ChaCha20-Poly1305");
            byte[] derived = KDF.getInstance("HKDF-SHA256")
                    .deriveData(HKDFParameterSpec.ofExtract()
                            .addIKM(keyMaterial)
                            .thenExpand(KEY_PURPOSE.getBytes(US_ASCII), KEY_BYTES));
            key = new SecretKeySpec(derived, aes ? "AES" : "ChaCha20");
        } catch (GeneralSecurityException e) {
            throw unusable(e);
        }
    }

    @Override
    public void close(long position, boolean last, byte[] content, int length, byte[] chunk) {
        try {
            start(Cipher.ENCRYPT_MODE, position, last, length);
            cipher.doFinal(content, 0, length, chunk);
        } catch (GeneralSecurityException e) {
            throw unusable(e);
        }
    }

    @Override
    public boolean open(long position, boolean last, byte[] chunk, int length, byte[] content) {
        try {
            start(Cipher.DECRYPT_MODE, position, last, length);
            cipher.doFinal(chunk, 0, length + tagBytes, content);
            return true;
        } catch (AEADBadTagException forged) {
            return false;
        } catch (GeneralSecurityException e) {
            throw unusable(e);
        }
    }

    private void start(int direction, long position, boolean last, int length) throws GeneralSecurityException {
        if (aes) {
            AesWarmUp.before(length);
        }
        byte[] nonce = Nonce.of(position, last);
        cipher.init(
                direction, key, aes ? new GCMParameterSpec(Byte.SIZE * tagBytes, nonce) : new IvParameterSpec(nonce));
        cipher.updateAAD(context);
    }

    private static IllegalStateException unusable(GeneralSecurityException cause) {
        return new IllegalStateException("this JVM's cryptography cannot seal: " + cause.getMessage(), cause);
    }
}
