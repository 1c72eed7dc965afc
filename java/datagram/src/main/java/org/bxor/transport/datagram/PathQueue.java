package org.bxor.transport.datagram;

import static java.util.Objects.requireNonNull;
import static org.bxor.internal.math.Integers.clamp;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelPromise;
import io.netty.channel.DefaultChannelPromise;
import io.netty.util.ReferenceCountUtil;
import io.netty.util.concurrent.ImmediateEventExecutor;
import java.io.IOException;
import java.net.NoRouteToHostException;
import java.net.PortUnreachableException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.bxor.transport.datagram.PendingSend.Portion;
import org.jspecify.annotations.Nullable;

/** One path of a sender: its channel, its pace, and the packets that wait for either. The {@link Dispatcher}'s lock guards it. */
final class PathQueue {
    /** The most that waits here, and the most that waits in the channel. */
    private static final int QUEUED_BYTES = 256 << 10;

    /** Each "fragmentation needed" that comes back fails one write, whatever its packet. */
    private static final int WRITES_PER_PACKET = 8;

    /** It is on the heap, so that a stalled path holds nothing of its channel's allocator. */
    private record Waiting(ByteBuffer packet, Portion portion, int writesLeft) {}

    /** A packet in the channel. It is held, in case it must be written again. */
    private static final class Written {
        final Portion portion;
        final int length;
        final int writesLeft;

        @Nullable
        ByteBuf held;

        Written(Waiting packet) {
            portion = packet.portion;
            length = packet.packet.remaining();
            writesLeft = packet.writesLeft - 1;
        }

        void release() {
            ReferenceCountUtil.safeRelease(held);
            held = null;
        }
    }

    private final Dispatcher dispatcher;
    private final int path;
    private final TokenBucket pace;
    private final int mostQueued;
    private final Deque<Waiting> backlog = new ArrayDeque<>();
    private final Queue<Written> holding = new ArrayDeque<>();
    final PathRefusals trust = new PathRefusals();
    private @Nullable Channel channel;
    private int inChannel;
    private long lastProgress;
    private boolean isStalled;
    private long wakesAt = System.nanoTime();
    private long unsent;

    PathQueue(Dispatcher dispatcher, int path, double bytesPerSecond, int longestPacket) {
        this.dispatcher = dispatcher;
        this.path = path;
        pace = new TokenBucket(bytesPerSecond);
        mostQueued = clamp(QUEUED_BYTES / longestPacket, 4, 1024);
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
        trust.reset();
        releaseHeld();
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
        return !trust.isTrusted();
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
        trust.update(now);
        return now - lastProgress;
    }

    /** Gives the path up until its channel moves again. */
    void stall() {
        isStalled = true;
        dropBacklog();
    }

    private void releaseHeld() {
        holding.forEach(Written::release);
        holding.clear();
    }

    private void dropBacklog() {
        releaseHeld();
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
            write(new Waiting(packet, portion, WRITES_PER_PACKET), now);
        } else {
            backlog.add(new Waiting(
                    ByteBuffer.allocate(packet.remaining()).put(packet).flip(), portion, WRITES_PER_PACKET));
        }
    }

    /** Writes one waiting packet, if it can. */
    boolean writeOne(long now) {
        if (backlog.isEmpty() || !isLive() || !hasRoom() || pace.nanosToWait(now) > 0) {
            return false;
        }
        write(backlog.remove(), now);
        return true;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It is the promise.
    private void write(Waiting waiting, long now) {
        Written packet = new Written(waiting);
        Channel used = requireNonNull(channel);
        pace.take(packet.length, now);
        lastProgress = inChannel++ == 0 ? now : lastProgress;
        packet.portion.hasBegun = true;
        // A promise of the channel's own would tell nobody once its event loop has ended.
        ChannelPromise promise = new DefaultChannelPromise(used, ImmediateEventExecutor.INSTANCE);
        promise.addListener(write -> dispatcher.change(() -> written(used, packet, write.cause())));
        try {
            ByteBuf datagram = used.alloc().ioBuffer(packet.length).writeBytes(waiting.packet);
            packet.held = datagram.retain();
            holding.add(packet);
            dispatcher.afterUnlocking(path, () -> writeAndFlush(used, datagram, promise));
        } catch (RuntimeException | Error noBuffer) {
            written(used, packet, noBuffer);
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

    private void written(Channel used, Written packet, @Nullable Throwable cause) {
        ByteBuf held = packet.held;
        if (cause != null && held != null && packet.writesLeft > 0 && PathRefusals.asksForFragments(cause)) {
            ByteBuffer again = ByteBuffer.allocate(packet.length);
            held.getBytes(0, again);
            backlog.addFirst(new Waiting(again.flip(), packet.portion, packet.writesLeft));
        } else {
            packet.portion.outstanding--;
            if (cause != null) {
                unsent++;
                packet.portion.fail(cause);
            }
        }
        holding.remove(packet);
        packet.release();
        if (uses(used)) {
            inChannel = Math.max(0, inChannel - 1);
            isStalled = false;
            lastProgress = System.nanoTime();
            if (cause instanceof PortUnreachableException || cause instanceof NoRouteToHostException) {
                refused(cause);
            } else if (cause == null) {
                Throwable standing = trust.sent(lastProgress);
                if (standing != null) {
                    packet.portion.fail(standing);
                }
            }
        }
    }

    /** The network has sent back an error for an earlier packet. */
    void refused(Throwable cause) {
        trust.refused(cause, requireNonNull(channel).remoteAddress(), System.nanoTime());
        dispatcher.failRefused(path, cause);
    }

    void countUnsent() {
        unsent++;
    }

    /** Schedules a wake-up on the channel's event loop for when the pace or a probation allows more. */
    @SuppressWarnings("FutureReturnValueIgnored") // Only a loop that ends loses a timer, and that closes its channels.
    void scheduleWake(long now, boolean morePacketsCome) {
        long wait = morePacketsCome || !backlog.isEmpty() ? pace.nanosToWait(now) : 0;
        wait = wait <= 0 ? trust.nanosOfProbation(now) : wait;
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
