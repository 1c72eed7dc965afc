package org.bxor.transport.datagram;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import org.bxor.packet.PacketConsumer;
import org.jspecify.annotations.Nullable;

/** One message on its way into the channels. Only each path's last packet gets a promise, so that one is held back. */
@SuppressWarnings("FutureReturnValueIgnored") // A void promise reports its failure to the pipeline.
final class Sending implements PacketConsumer {
    private final @Nullable Channel[] channels;
    private final @Nullable ByteBuf[] heldBack;
    private final int spares;
    private final AtomicLongArray unsent;
    private final CompletableFuture<Void> result = new CompletableFuture<>();
    private final AtomicInteger succeeded = new AtomicInteger();
    private final AtomicInteger failed = new AtomicInteger();

    /** A path with no channel is left out. */
    Sending(@Nullable Channel[] channels, int spares, AtomicLongArray unsent) {
        this.channels = channels;
        this.spares = spares;
        this.unsent = unsent;
        heldBack = new ByteBuf[channels.length];
    }

    @Override
    public void accept(int path, ByteBuffer packet) {
        Channel channel = channels[path];
        if (channel == null) {
            unsent.incrementAndGet(path);
            return;
        }
        if (heldBack[path] != null) {
            channel.write(heldBack[path], channel.voidPromise());
        }
        heldBack[path] = channel.alloc().ioBuffer(packet.remaining()).writeBytes(packet);
    }

    CompletableFuture<Void> flush() {
        for (int path = 0; path < channels.length; path++) {
            int number = path;
            Channel channel = channels[path];
            if (channel == null) {
                fail(path, new IOException("it has no open channel"));
            } else {
                channel.writeAndFlush(heldBack[path]).addListener(write -> {
                    if (!write.isSuccess()) {
                        unsent.incrementAndGet(number);
                        fail(number, write.cause());
                    } else if (succeeded.incrementAndGet() == channels.length - spares) {
                        result.complete(null);
                    }
                });
            }
        }
        return result;
    }

    private void fail(int path, Throwable cause) {
        if (failed.incrementAndGet() == spares + 1) {
            result.completeExceptionally(new IOException(
                    "more than %d of the %d paths failed; the last was path %d: %s"
                            .formatted(
                                    spares,
                                    channels.length,
                                    path,
                                    Objects.requireNonNullElse(cause.getMessage(), cause)),
                    cause));
        }
    }
}
