package org.bxor.internal.seal;

import java.security.GeneralSecurityException;
import java.util.concurrent.atomic.AtomicLong;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * HotSpot uses the CPU's AES-GCM instructions only in methods that C2 has compiled, and that takes thousands of calls.
 * At one call a chunk, the first gigabyte would run twenty times slower. So once a JVM has shown that it has work
 * for the cipher, those calls are made on short pieces of nothing.
 */
public final class AesWarmUp {
    /** The shortest piece that takes the same way through the JDK as a chunk does. */
    private static final int PIECE = 512;

    private static final int CALLS = 20_000;
    /** After so many bytes, about as much time has gone as warming up takes. */
    private static final AtomicLong BYTES_LEFT = new AtomicLong(3 << 20);

    private AesWarmUp() {}

    /** For a caller that is about to wait, and will then have work for the cipher. */
    public static void now() {
        if (BYTES_LEFT.getAndSet(-1) >= 0) {
            run();
        }
    }

    /** Call it before each use of AES-GCM on so many bytes. */
    public static void before(int bytes) {
        long left = BYTES_LEFT.get() < 0 ? -1 : BYTES_LEFT.getAndAdd(-bytes);
        if (left >= 0 && left < bytes) {
            run();
        }
    }

    private static void run() {
        byte[] in = new byte[PIECE];
        byte[] out = new byte[PIECE];
        try {
            Cipher throwaway = Cipher.getInstance("AES/GCM/NoPadding");
            throwaway.init(
                    Cipher.ENCRYPT_MODE,
                    new SecretKeySpec(new byte[32], "AES"),
                    new GCMParameterSpec(128, new byte[12]));
            for (int i = 0; i < CALLS; i++) {
                throwaway.update(in, 0, PIECE, out);
            }
        } catch (GeneralSecurityException unusable) {
            // The cipher's first real use reports that.
        }
    }
}
