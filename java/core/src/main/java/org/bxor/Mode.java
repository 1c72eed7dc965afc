package org.bxor;

import org.bxor.internal.seal.AesSupport;

/**
 * How content is protected before it is coded. In a sealed mode the key is drawn at random and coded along with the
 * content, so there is no key to store. Only someone who can decode can read the content. See docs/security.md.
 */
public enum Mode {
    /** The paper's code alone. It is not encryption: anyone who holds a part can see XORs of the content. */
    PLAIN,
    /** Sealed by AES-256-GCM, the faster on a CPU with AES instructions. */
    AES_256_GCM,
    /** Sealed by ChaCha20-Poly1305, the faster on a CPU without them, such as a Raspberry Pi 4. */
    CHACHA20_POLY1305;

    /** Returns the sealed mode that is faster on this CPU. */
    public static Mode sealed() {
        return AesSupport.inHardware() ? AES_256_GCM : CHACHA20_POLY1305;
    }

    /** Returns whether this mode encrypts and authenticates. */
    public boolean isSealed() {
        return this != PLAIN;
    }
}
