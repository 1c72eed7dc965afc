package org.bxor.internal.io;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channel;
import java.nio.channels.FileChannel;
import java.nio.channels.IllegalBlockingModeException;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.channels.SelectableChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;

/** Whole reads and writes on blocking channels. */
public final class BlockingIo {
    private BlockingIo() {}

    /** Reads into the start of the array, and returns fewer than {@code length} only at the end of the input. */
    public static int fill(ReadableByteChannel channel, byte[] bytes, int length) throws IOException {
        ByteBuffer buffer = ByteBuffer.wrap(bytes, 0, length);
        fill(channel, buffer);
        return buffer.position();
    }

    /** Leaves room in the buffer only at the end of the input. */
    public static void fill(ReadableByteChannel channel, ByteBuffer buffer) throws IOException {
        checkBlocking(channel);
        while (buffer.hasRemaining()) {
            if (channel.read(buffer) < 0) {
                break;
            }
        }
    }

    public static void drain(WritableByteChannel channel, byte[] bytes, int length) throws IOException {
        drain(channel, ByteBuffer.wrap(bytes, 0, length));
    }

    public static void drain(WritableByteChannel channel, ByteBuffer buffer) throws IOException {
        checkBlocking(channel);
        while (buffer.hasRemaining()) {
            channel.write(buffer);
        }
    }

    /** A direct buffer spares a file's channel a copy. It is costly to make and to free, so only long jobs want one. */
    public static ByteBuffer allocate(int bytes, boolean direct) {
        try {
            return direct ? ByteBuffer.allocateDirect(bytes) : ByteBuffer.allocate(bytes);
        } catch (OutOfMemoryError noDirectMemory) {
            return ByteBuffer.allocate(bytes);
        }
    }

    /** Opens a file, a pipe or a device. Linux would open a folder too, and fail later without naming it. */
    public static FileChannel openInput(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new FileSystemException(file.toString(), null, "is a folder, not a file");
        }
        return FileChannel.open(file);
    }

    /** Opens content, which must not change while it is read. */
    public static ReadableByteChannel openContent(Path file) throws IOException {
        return UnchangedFileInput.of(openInput(file), file);
    }

    /** The size of what is behind a channel, or 0 where that is a pipe or has none. */
    public static long sizeOf(ReadableByteChannel channel) {
        try {
            return channel instanceof SeekableByteChannel seekable && seekable.position() >= 0 ? seekable.size() : 0;
        } catch (IOException | UnsupportedOperationException pipe) {
            return 0;
        }
    }

    private static void checkBlocking(Channel channel) {
        if (channel instanceof SelectableChannel selectable && !selectable.isBlocking()) {
            throw new IllegalBlockingModeException();
        }
    }

    /** Waits for I/O on another thread, and throws what that threw. */
    public static <T> T await(Future<T> io) throws IOException {
        try {
            return io.get();
        } catch (InterruptedException e) {
            throw interrupted();
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RuntimeException failure) {
                throw failure;
            } else if (e.getCause() instanceof Error failure) {
                throw failure;
            }
            throw e.getCause() instanceof IOException failure ? failure : new IOException(e);
        }
    }

    /** Turns an interrupt into the exception that I/O code expects, and keeps the thread's flag set. */
    public static InterruptedIOException interrupted() {
        Thread.currentThread().interrupt();
        return new InterruptedIOException("interrupted");
    }
}
