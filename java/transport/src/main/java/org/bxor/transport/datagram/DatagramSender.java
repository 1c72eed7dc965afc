package org.bxor.transport.datagram;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.bxor.packet.PacketEncoder;
import org.jspecify.annotations.Nullable;

/**
 * Sends messages over connected datagram channels, one for each of an encoder's paths, in buffers from each channel's
 * allocator. A path that fails costs its packets and nothing else. Thread-safe.
 */
public final class DatagramSender {
    private final PacketEncoder encoder;
    private final AtomicReferenceArray<@Nullable Channel> channels;
    private final AtomicLongArray unsent;

    /** Takes an encoder, which nobody else may use from now on. */
    public DatagramSender(PacketEncoder encoder) {
        this.encoder = encoder;
        channels = new AtomicReferenceArray<>(encoder.paths());
        unsent = new AtomicLongArray(encoder.paths());
    }

    /**
     * Returns a new handler, which makes its channel the given path's. It takes the place of any earlier channel.
     *
     * @throws IllegalArgumentException if the encoder has no such path
     */
    public ChannelHandler handler(int path) {
        return new PathHandler(checked(path));
    }

    private int checked(int path) {
        if (path < 0 || path >= channels.length()) {
            throw new IllegalArgumentException(
                    "this encoder has paths 0 to " + (channels.length() - 1) + ", not " + path);
        }
        return path;
    }

    /**
     * Sends the readable bytes as one message, and releases the buffer. A path that is not writable is passed over while
     * enough others are, so a stalled one holds no more memory. Wait for the result before sending much more.
     *
     * @return completes once enough paths have handed their last packet to the system, which says nothing of its arrival;
     *     fails with an {@link IOException} if too few could
     * @throws IllegalArgumentException if the message is over 1 GiB
     */
    public synchronized CompletableFuture<Void> send(ByteBuf message) {
        try {
            Sending sending = new Sending(chooseChannels(), encoder.sparePaths(), unsent);
            encoder.encode(message.nioBuffer(), sending);
            return sending.flush();
        } finally {
            message.release();
        }
    }

    private @Nullable Channel[] chooseChannels() {
        @Nullable Channel[] open = new Channel[channels.length()];
        @Nullable Channel[] writable = new Channel[open.length];
        int held = 0;
        for (int path = 0; path < open.length; path++) {
            Channel channel = channels.get(path);
            boolean isOpen = channel != null && channel.isActive();
            open[path] = isOpen ? channel : null;
            writable[path] = channel != null && isOpen && channel.isWritable() ? channel : null;
            held += writable[path] == null ? 1 : 0;
        }
        return held <= encoder.sparePaths() ? writable : open;
    }

    /** Returns how many packets a path has not sent, because it was closed, stalled or reported an error. */
    public long unsentPackets(int path) {
        return unsent.get(checked(path));
    }

    private final class PathHandler extends ChannelInboundHandlerAdapter {
        private final int path;

        PathHandler(int path) {
            this.path = path;
        }

        @Override
        public void handlerAdded(ChannelHandlerContext context) {
            channels.set(path, context.channel());
        }

        @Override
        public void handlerRemoved(ChannelHandlerContext context) {
            channels.compareAndSet(path, context.channel(), null);
        }

        /** An unreachable network or port is what spare paths are for. The channel stays open, since it may come back. */
        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            if (cause instanceof IOException) {
                unsent.incrementAndGet(path);
            } else {
                context.fireExceptionCaught(cause);
            }
        }
    }
}
