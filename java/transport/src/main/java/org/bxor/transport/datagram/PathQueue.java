package org.bxor.transport.datagram;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelPromise;
import io.netty.channel.DefaultChannelPromise;
import io.netty.util.concurrent.ImmediateEventExecutor;
import java.io.IOException;
import java.net.PortUnreachableException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.bxor.transport.datagram.PendingSend.Portion;
import org.jspecify.annotations.Nullable;

/** One path of a sender: its channel, its pace, and the packets that wait for either. The {@link Dispatcher}'s lock guards it. */
final class PathQueue {
    /** The most that waits here, and the most that waits in the channel. */
    private static final int QUEUED_BYTES = 256 << 10;

    /** A refusal comes back after its packet has gone. A path that has had one is trusted once a packet has drawn none for so long. */
    private static final long PROBATION_NANOS = 50_000_000;

    /** It is on the heap, so that a stalled path holds nothing of its channel's allocator. */
    private record Waiting(ByteBuffer packet, Portion portion) {}

    private enum Trust {
        TRUSTED,
        REFUSED,
        ON_PROBATION
    }

    private final Dispatcher dispatcher;
    private final int path;
    private final TokenBucket pace;
    private final int mostQueued;
    private final Queue<Waiting> backlog = new ArrayDeque<>();
    private @Nullable Channel channel;
    private int inChannel;
    private long lastProgress;
    private boolean isStalled;
    private Trust trust = Trust.TRUSTED;
    private long probationEnds;
    private long wakesAt = System.nanoTime();
    private long unsent;

    PathQueue(Dispatcher dispatcher, int path, double bytesPerSecond, int longestPacket) {
        this.dispatcher = dispatcher;
        this.path = path;
        pace = new TokenBucket(bytesPerSecond);
        mostQueued = Math.clamp(QUEUED_BYTES / longestPacket, 4, 1024);
    }

    long unsent() {
        return unsent;
    }

    @SuppressWarnings("ReferenceEquality")
    boolean uses(Channel other) {
        return channel == other;
    }

    void use(@Nullable Channel replacement) {
        channel = replacement;
        inChannel = 0;
        isStalled = false;
        trust = Trust.TRUSTED;
        lastProgress = System.nanoTime();
    }

    boolean isLive() {
        return channel != null && channel.isActive() && !isStalled;
    }

    private boolean hasRoom() {
        return channel != null && channel.isWritable() && inChannel < mostQueued;
    }

    /** Whether someone else has made the channel unwritable. */
    boolean isHeldByOthers() {
        return inChannel == 0 && !hasRoom();
    }

    boolean mayStillRefuse() {
        return trust != Trust.TRUSTED;
    }

    boolean wantsPacket(long now) {
        return backlog.isEmpty() && pace.nanosToWait(now) <= 0;
    }

    boolean isFull() {
        return backlog.size() >= mostQueued;
    }

    boolean isIdle() {
        return backlog.isEmpty();
    }

    /** Notes the channel's state, and returns for how long it has had packets and taken none. */
    long nanosWithoutProgress(long now) {
        isStalled &= inChannel > 0 || !hasRoom();
        if (!isLive()) {
            dropBacklog();
        }
        if (isStalled || (inChannel == 0 && (backlog.isEmpty() || hasRoom()))) {
            lastProgress = now;
        }
        if (trust == Trust.ON_PROBATION && now - probationEnds >= 0) {
            trust = Trust.TRUSTED;
        }
        return now - lastProgress;
    }

    /** Gives the path up until its channel moves again. */
    void stall() {
        isStalled = true;
        dropBacklog();
    }

    private void dropBacklog() {
        for (Waiting dropped = backlog.poll(); dropped != null; dropped = backlog.poll()) {
            dropped.portion.outstanding--;
            drop(dropped.portion);
        }
    }

    private void drop(Portion portion) {
        unsent++;
        if (portion.failure == null) {
            portion.fail(whyNotLive());
        }
    }

    IOException whyNotLive() {
        return new IOException(isStalled ? "its channel takes no packets" : "it has no open channel");
    }

    /** Takes a packet that is only lent. */
    void offer(ByteBuffer packet, Portion portion) {
        long now = System.nanoTime();
        if (!isLive()) {
            drop(portion);
            return;
        }
        portion.outstanding++;
        if (wantsPacket(now) && hasRoom()) {
            write(packet, portion, now);
        } else {
            backlog.add(new Waiting(
                    ByteBuffer.allocate(packet.remaining()).put(packet).flip(), portion));
        }
    }

    /** Writes one waiting packet, if it can. */
    boolean writeOne(long now) {
        if (backlog.isEmpty() || !isLive() || !hasRoom() || pace.nanosToWait(now) > 0) {
            return false;
        }
        Waiting first = backlog.remove();
        write(first.packet, first.portion, now);
        return true;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It is the promise.
    private void write(ByteBuffer packet, Portion portion, long now) {
        Channel used = requireNonNull(channel);
        pace.take(packet.remaining(), now);
        lastProgress = inChannel++ == 0 ? now : lastProgress;
        portion.hasBegun = true;
        // A promise of the channel's own would tell nobody once its event loop has ended.
        ChannelPromise promise = new DefaultChannelPromise(used, ImmediateEventExecutor.INSTANCE);
        promise.addListener(write -> dispatcher.change(() -> written(used, portion, write.cause())));
        try {
            ByteBuf datagram = used.alloc().ioBuffer(packet.remaining()).writeBytes(packet);
            dispatcher.afterUnlocking(() -> writeAndFlush(used, datagram, promise));
        } catch (RuntimeException | Error noBuffer) {
            written(used, portion, noBuffer);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It is the promise.
    private static void writeAndFlush(Channel used, ByteBuf datagram, ChannelPromise promise) {
        try {
            used.writeAndFlush(datagram, promise);
        } catch (RuntimeException | Error e) {
            promise.tryFailure(e);
        }
    }

    private void written(Channel used, Portion portion, @Nullable Throwable cause) {
        portion.outstanding--;
        if (cause != null) {
            unsent++;
            portion.fail(cause);
        }
        if (uses(used)) {
            inChannel = Math.max(0, inChannel - 1);
            isStalled = false;
            lastProgress = System.nanoTime();
            if (cause instanceof PortUnreachableException) {
                refused(cause);
            } else if (cause == null && trust == Trust.REFUSED) {
                trust = Trust.ON_PROBATION;
                probationEnds = lastProgress + PROBATION_NANOS;
            }
        }
    }

    /** The network has sent back an error for an earlier packet. */
    void refused(Throwable cause) {
        trust = Trust.REFUSED;
        dispatcher.failBegun(path, cause);
    }

    void countUnsent() {
        unsent++;
    }

    /** Schedules a wake-up on the channel's event loop for when the pace or a probation allows more. */
    @SuppressWarnings("FutureReturnValueIgnored") // Only a loop that ends loses a timer, and that closes its channels.
    void scheduleWake(long now, boolean morePacketsCome) {
        long wait = morePacketsCome || !backlog.isEmpty() ? pace.nanosToWait(now) : 0;
        wait = wait <= 0 && trust == Trust.ON_PROBATION ? probationEnds - now : wait;
        if (channel == null || !isLive() || wait <= 0 || (wakesAt - now > 0 && wakesAt - now <= wait)) {
            return;
        }
        wakesAt = now + wait;
        try {
            channel.eventLoop()
                    .schedule(() -> dispatcher.change(() -> wakesAt = System.nanoTime()), wait, TimeUnit.NANOSECONDS);
        } catch (RejectedExecutionException loopHasEnded) {
            wakesAt = now;
        }
    }
}
