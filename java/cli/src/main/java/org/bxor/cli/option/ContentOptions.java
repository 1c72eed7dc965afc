package org.bxor.cli.option;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.bxor.Mode;
import org.bxor.cli.terminal.Terminal;
import org.bxor.cli.terminal.Words;
import org.bxor.internal.io.FileNames;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of the commands that take content in. */
public final class ContentOptions {
    @Option(
            names = "--name",
            paramLabel = "NAME",
            description = "Name to go with the content. Default: the file's name, or stdin.")
    @Nullable
    String name;

    @Option(names = "--plain", description = "Do not encrypt. The paper's code alone leaks XORs of the content.")
    boolean plain;

    @Option(
            names = "--cipher",
            paramLabel = "CIPHER",
            description = "aes-256-gcm or chacha20-poly1305. Default: the faster on this CPU.")
    @Nullable
    String cipher;

    /** Those of the flags that were given. */
    public List<String> given() {
        return Stream.of(name == null ? "" : "--name", plain ? "--plain" : "", cipher == null ? "" : "--cipher")
                .filter(flag -> !flag.isEmpty())
                .toList();
    }

    public String nameOf(Path file) {
        return name != null ? name : Terminal.isStandardStream(file) ? "stdin" : FileNames.of(file);
    }

    public Mode mode() {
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
