package org.bxor.share;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.bxor.internal.io.Transfers;
import org.jspecify.annotations.Nullable;

/** Somewhere to read one share from. */
public final class ShareSource {
    private final String label;
    private final @Nullable Path file;
    private final @Nullable ReadableByteChannel channel;

    private ShareSource(String label, @Nullable Path file, @Nullable ReadableByteChannel channel) {
        this.label = label;
        this.file = file;
        this.channel = channel;
    }

    /** A file, which is opened and closed for each use. */
    public static ShareSource of(Path file) {
        return new ShareSource(file.toString(), file, null);
    }

    /** A blocking channel, which is good for one use and is not closed. The label names it in reports. */
    public static ShareSource of(String label, ReadableByteChannel channel) {
        return new ShareSource(requireNonNull(label), null, requireNonNull(channel));
    }

    /**
     * The files directly in a folder that are named like shares or start like them.
     *
     * @throws IOException if the folder cannot be listed, or holds no such file
     */
    public static List<ShareSource> inFolder(Path folder) throws IOException {
        List<Path> files = ShareFiles.in(folder);
        if (files.isEmpty()) {
            throw new FileSystemException(folder.toString(), null, "holds no shares");
        }
        return files.stream().map(ShareSource::of).toList();
    }

    /** Returns the name by which reports call this share. */
    public String label() {
        return label;
    }

    Optional<Path> file() {
        return Optional.ofNullable(file);
    }

    ReadableByteChannel open() throws IOException {
        return file == null ? requireNonNull(channel) : Transfers.openInput(file);
    }

    boolean isAt(Path path) throws IOException {
        return file != null && Files.exists(file) && Files.exists(path) && Files.isSameFile(file, path);
    }
}
