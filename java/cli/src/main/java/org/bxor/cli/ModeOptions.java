package org.bxor.cli;

import java.util.Arrays;
import org.bxor.Mode;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that choose between plain and sealed. */
final class ModeOptions {
    @Option(names = "--plain", description = "Do not seal. The paper's code alone is not encryption.")
    boolean plain;

    @Option(
            names = "--cipher",
            paramLabel = "CIPHER",
            description = "aes-256-gcm or chacha20-poly1305. Default: the faster on this CPU.")
    @Nullable
    String cipher;

    Mode mode() {
        if (cipher == null) {
            return plain ? Mode.PLAIN : Mode.sealed();
        }
        if (plain) {
            throw new IllegalArgumentException("--plain uses no cipher; drop --plain or --cipher");
        }
        return Arrays.stream(Mode.values())
                .filter(mode -> mode.isSealed() && Words.name(mode).equalsIgnoreCase(cipher))
                .findFirst()
                .orElseThrow(() ->
                        new IllegalArgumentException("--cipher is aes-256-gcm or chacha20-poly1305, not " + cipher));
    }
}
