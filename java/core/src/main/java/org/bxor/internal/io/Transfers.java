package org.bxor.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channel;
import java.nio.channels.FileChannel;
import java.nio.channels.IllegalBlockingModeException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SelectableChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Whole reads and writes on blocking channels. */
public final class Transfers {
    private Transfers() {}

    /** Reads into the start of the array, and returns fewer than {@code length} only at the end of the input. */
    public static int fill(ReadableByteChannel channel, byte[] bytes, int length) throws IOException {
        checkBlocking(channel);
        ByteBuffer buffer = ByteBuffer.wrap(bytes, 0, length);
        while (buffer.hasRemaining()) {
            if (channel.read(buffer) < 0) {
                break;
            }
        }
        return buffer.position();
    }

    public static void drain(WritableByteChannel channel, byte[] bytes, int length) throws IOException {
        checkBlocking(channel);
        ByteBuffer buffer = ByteBuffer.wrap(bytes, 0, length);
        while (buffer.hasRemaining()) {
            channel.write(buffer);
        }
    }

    /** Opens a file, a pipe or a device. Linux would open a folder too, and fail later without naming it. */
    public static FileChannel openInput(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new FileSystemException(file.toString(), null, "is a folder, not a file");
        }
        return FileChannel.open(file);
    }

    private static void checkBlocking(Channel channel) {
        if (channel instanceof SelectableChannel selectable && !selectable.isBlocking()) {
            throw new IllegalBlockingModeException();
        }
    }
}
