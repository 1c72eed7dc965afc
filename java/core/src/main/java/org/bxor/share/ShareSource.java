package org.bxor.share;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.bxor.internal.share.format.ShareFiles;
import org.bxor.internal.share.recovery.ShareInput;
import org.jspecify.annotations.Nullable;

/** Somewhere to read one share from. */
public final class ShareSource {
    private final ShareInput input;

    private ShareSource(ShareInput input) {
        this.input = input;
    }

    /** A file, which is opened and closed for each use. */
    public static ShareSource of(Path file) {
        return new ShareSource(ShareInput.of(file));
    }

    /**
     * A blocking channel, which is not closed. The label names it in reports. It can be read once, and a second use throws {@link IllegalStateException}.
     */
    public static ShareSource of(String label, ReadableByteChannel channel) {
        AtomicReference<@Nullable ReadableByteChannel> unread = new AtomicReference<>(requireNonNull(channel));
        return new ShareSource(new ShareInput(
                requireNonNull(label),
                Optional.empty(),
                Optional.empty(),
                () -> Optional.ofNullable(unread.getAndSet(null))
                        .orElseThrow(
                                () -> new IllegalStateException(label + " is a channel, and has been read already"))));
    }

    /**
     * The files directly in a folder that are named like shares or start like them. A folder that holds none, or
     * cannot be listed, gives one source that is reported as unreadable, so that a lost disk stops nothing.
     */
    public static List<ShareSource> inFolder(Path folder) {
        try {
            return ShareFiles.in(folder).stream()
                    .map(file -> new ShareSource(ShareInput.foundIn(folder, file)))
                    .toList();
        } catch (IOException e) {
            return List.of(
                    new ShareSource(new ShareInput(folder.toString(), Optional.of(folder), Optional.of(folder), () -> {
                        throw e;
                    })));
        }
    }

    /** Returns the name by which reports call this share. */
    public String label() {
        return input.label();
    }

    ShareInput input() {
        return input;
    }
}
