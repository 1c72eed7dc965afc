package org.bxor.internal.seal;

import java.util.Optional;
import org.bxor.Mode;

/**
 * Protects the chunks of one stream. Each chunk is bound to its position, to whether it is the last, and to the
 * stream's context. Not thread-safe.
 */
public interface Seal {
    /** The random bytes in each packet of generation 0. */
    static int keyBytes(Mode mode) {
        return mode.isSealed() ? 32 : 0;
    }

    /** The bytes that a chunk grows by. */
    static int tagBytes(Mode mode) {
        return mode.isSealed() ? Aead.TAG_BYTES : Integer.BYTES;
    }

    /** The number that stands for a mode in every format. */
    static int code(Mode mode) {
        return switch (mode) {
            case PLAIN -> 0;
            case AES_256_GCM -> 1;
            case CHACHA20_POLY1305 -> 2;
        };
    }

    static Optional<Mode> mode(int code) {
        for (Mode mode : Mode.values()) {
            if (code(mode) == code) {
                return Optional.of(mode);
            }
        }
        return Optional.empty();
    }

    /** Makes the seal whose key comes from the random bytes of all packets of generation 0, in order. */
    static Seal of(Mode mode, byte[] keyMaterial, byte[] context) {
        return mode.isSealed() ? new CipherSeal(mode, keyMaterial, context) : new ChecksumSeal(context);
    }

    /** Writes the first {@code length} bytes of the content, and their tag, to the start of the chunk, which may be the same array. */
    void close(long position, boolean last, byte[] content, int length, byte[] chunk);

    /** Reverses {@link #close}. If it returns false, the chunk is not genuine and the content must not be used. */
    boolean open(long position, boolean last, byte[] chunk, int length, byte[] content);
}
