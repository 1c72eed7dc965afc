package org.bxor.share;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.bxor.internal.io.Transfers;
import org.jspecify.annotations.Nullable;

/** Somewhere to read one share from. */
public final class ShareSource {
    private interface Opener {
        ReadableByteChannel open() throws IOException;
    }

    private final String label;
    private final @Nullable Path file;
    private final Opener opener;

    private ShareSource(String label, @Nullable Path file, Opener opener) {
        this.label = label;
        this.file = file;
        this.opener = opener;
    }

    /** A file, which is opened and closed for each use. */
    public static ShareSource of(Path file) {
        return new ShareSource(file.toString(), file, () -> Transfers.openInput(file));
    }

    /**
     * A blocking channel, which is not closed. The label names it in reports. It is good for one use, and a second
     * throws {@link IllegalStateException}.
     */
    public static ShareSource of(String label, ReadableByteChannel channel) {
        AtomicReference<@Nullable ReadableByteChannel> unread = new AtomicReference<>(requireNonNull(channel));
        return new ShareSource(
                requireNonNull(label),
                null,
                () -> Optional.ofNullable(unread.getAndSet(null))
                        .orElseThrow(
                                () -> new IllegalStateException(label + " is a channel, and has been read already")));
    }

    /**
     * The files directly in a folder that are named like shares or start like them. A folder that holds none, or
     * cannot be listed, gives one source that is reported as unreadable, so that a lost disk stops nothing.
     */
    public static List<ShareSource> inFolder(Path folder) {
        try {
            return ShareFiles.in(folder).stream().map(ShareSource::of).toList();
        } catch (IOException e) {
            return List.of(new ShareSource(folder.toString(), folder, () -> {
                throw e;
            }));
        }
    }

    /** Returns the name by which reports call this share. */
    public String label() {
        return label;
    }

    Optional<Path> file() {
        return Optional.ofNullable(file);
    }

    ReadableByteChannel open() throws IOException {
        return opener.open();
    }

    boolean isAt(Path path) throws IOException {
        return file != null && Files.exists(file) && Files.exists(path) && Files.isSameFile(file, path);
    }
}
