package org.bxor.internal.seal;

import java.security.GeneralSecurityException;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.SecretKeySpec;

/**
 * HotSpot uses the CPU's AES-GCM instructions only in methods that C2 has compiled, and that takes thousands of calls.
 * At one call a chunk, the first gigabyte would run twenty times slower. So a long stream first makes those calls on
 * short pieces of nothing, once for the whole JVM.
 */
final class AesWarmUp {
    /** The shortest piece that takes the same way through the JDK as a chunk does. */
    private static final int PIECE = 512;

    private static final int CALLS = 20_000;
    private static final AtomicBoolean DONE = new AtomicBoolean();

    private AesWarmUp() {}

    static void once() throws GeneralSecurityException {
        if (DONE.get() || DONE.getAndSet(true)) {
            return;
        }
        Cipher throwaway = Cipher.getInstance("AES/GCM/NoPadding");
        throwaway.init(
                Cipher.ENCRYPT_MODE, new SecretKeySpec(new byte[32], "AES"), new GCMParameterSpec(128, new byte[12]));
        byte[] in = new byte[PIECE];
        byte[] out = new byte[PIECE];
        for (int i = 0; i < CALLS; i++) {
            throwaway.update(in, 0, PIECE, out);
        }
    }
}
