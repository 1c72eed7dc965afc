package org.bxor.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;

/** Reads a regular file, and fails at its end if it has changed since it was opened: what was read may be no version of it. */
public final class UnchangedFileInput implements ReadableByteChannel {
    /** Timestamps move in ticks of up to this. A change within the tick of the last one would not show. */
    private static final Duration TICK = Duration.ofMillis(12);

    private final ReadableByteChannel channel;
    private final Path file;
    private final Map<String, Object> before;

    private UnchangedFileInput(ReadableByteChannel channel, Path file) throws IOException {
        this.channel = channel;
        this.file = file;
        if (Files.getLastModifiedTime(file).toInstant().isAfter(Instant.now().minus(TICK))) {
            try {
                Thread.sleep(TICK.toMillis());
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
        before = state();
    }

    /** Watches the channel if it is that of a regular file. Closing the result closes it. */
    public static ReadableByteChannel of(ReadableByteChannel channel, Path file) throws IOException {
        try {
            return Files.isRegularFile(file) ? new UnchangedFileInput(channel, file) : channel;
        } catch (IOException e) {
            channel.close();
            throw e;
        }
    }

    /** The time of the last change of status shows a rewrite that has put the usual time back. */
    private Map<String, Object> state() throws IOException {
        boolean unix = file.getFileSystem().supportedFileAttributeViews().contains("unix");
        return Files.readAttributes(file, unix ? "unix:size,lastModifiedTime,fileKey,ctime" : "size,lastModifiedTime");
    }

    @Override
    public int read(ByteBuffer bytes) throws IOException {
        int count = channel.read(bytes);
        if (count < 0 && (!Files.exists(file) || !state().equals(before))) {
            throw new FileSystemException(
                    file.toString(), null, "changed while it was being read; try again when nothing writes to it");
        }
        return count;
    }

    @Override
    public boolean isOpen() {
        return channel.isOpen();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
