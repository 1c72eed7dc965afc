package org.bxor.internal.seal;

import java.security.GeneralSecurityException;
import java.util.concurrent.atomic.AtomicLong;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.bxor.internal.background.Tuner;

/**
 * HotSpot uses the CPU's AES-GCM instructions only in methods that C2 has compiled, and that takes thousands of calls.
 * At one call a chunk, the first gigabyte would run twenty times slower. So once a JVM has shown that it has work
 * for the cipher, the tuner makes those calls on short pieces of nothing.
 */
public final class AesWarmUp implements Tuner.Job {
    /** The shortest piece that takes the same way through the JDK as a chunk does. */
    private static final int PIECE = 512;

    private static final int CALLS = 20_000;
    /** Enough to show that more may come. A job this short is over before the warm-up would be. */
    private static final AtomicLong BYTES_LEFT = new AtomicLong(256 << 10);

    private AesWarmUp() {}

    /** For a caller that will soon have work for the cipher. It does not wait. */
    public static void start() {
        if (BYTES_LEFT.getAndSet(-1) >= 0) {
            offer();
        }
    }

    /** Call it before each use of AES-GCM on this many bytes. */
    static void before(int bytes) {
        long left = BYTES_LEFT.get() < 0 ? -1 : BYTES_LEFT.getAndAdd(-bytes);
        if (left >= 0 && left < bytes) {
            offer();
        }
    }

    private static void offer() {
        if (!Tuner.offer(new AesWarmUp())) {
            BYTES_LEFT.set(0);
        }
    }

    @Override
    public boolean step() {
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
        return true;
    }
}
