package org.bxor.transport.datagram;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import org.bxor.packet.PacketEncoder;
import org.jspecify.annotations.Nullable;

/**
 * Encodes messages as their paths drain, one packet of each path at a time. Thread-safe.
 *
 * <p>Whichever thread changes something then does all that has become possible: a caller, a channel's event loop, or the watchdog.
 * So no event loop is special, and one that hangs or ends stops only its own paths. Pipelines and callers' code may take locks of
 * their own, so they are never run under this one's: what calls them is listed under the lock, and done after it.
 */
final class Dispatcher {
    private static final long WATCHDOG_MILLIS = 250;

    /** How long a path may take no packet while enough others do, and how long if it is needed. */
    private static final long SPARE_PATIENCE_NANOS = 1_000_000_000L;

    private static final long PATIENCE_NANOS = 30_000_000_000L;

    /** A verdict's callback may send, and so give the next verdict. Past this depth, another thread goes on. */
    private static final int MOST_NESTED_VERDICTS = 16;

    private static final ThreadLocal<int[]> NESTED_VERDICTS = ThreadLocal.withInitial(() -> new int[1]);

    private final PacketEncoder encoder;
    private final PathQueue[] queues;
    private final long[] waited;
    private final Queue<PendingSend> toEncode = new ArrayDeque<>();

    /** The messages that have begun and have no verdict. */
    private final Deque<PendingSend> undecided = new ArrayDeque<>();

    private final boolean isPaced;

    /** The threads that are at work here. A write that calls back on one of them leaves the work to its caller. */
    private final List<Thread> working = new ArrayList<>();

    private final List<Closing> closings = new ArrayList<>();

    /** A channel that closes once it has sent its part of a message. */
    private record Closing(int path, PendingSend after, Runnable close) {}

    private List<Runnable> channelCalls = new ArrayList<>();
    private @Nullable PendingSend current;
    private long enoughMovingSince = System.nanoTime();
    private @Nullable PendingSend latest;
    private int liveOutlets;
    private boolean isWatched;

    Dispatcher(PacketEncoder encoder, double bytesPerSecond) {
        this.encoder = encoder;
        isPaced = Double.isFinite(bytesPerSecond);
        queues = new PathQueue[encoder.paths()];
        waited = new long[queues.length];
        for (int path = 0; path < queues.length; path++) {
            queues[path] = new PathQueue(this, path, bytesPerSecond, encoder.longestPacket());
        }
    }

    boolean isPaced() {
        return isPaced;
    }

    int paths() {
        return queues.length;
    }

    synchronized long unsent(int path) {
        return queues[path].unsent();
    }

    /** Takes the message over. */
    CompletableFuture<Void> send(ByteBuf message) {
        PendingSend sending = new PendingSend(message, queues.length);
        change(() -> {
            toEncode.add(sending);
            latest = sending;
        });
        return sending.result;
    }

    void attach(int path, Channel channel) {
        change(() -> replace(path, channel));
    }

    void detach(int path, Channel channel) {
        change(() -> {
            if (queues[path].uses(channel)) {
                replace(path, null);
            }
        });
    }

    /** What is still in the old channel is no longer watched, so it may never be sent. */
    private void replace(int path, @Nullable Channel channel) {
        failOutstanding(path, new IOException("its channel was taken away"));
        queues[path].use(channel);
    }

    private void failOutstanding(int path, IOException cause) {
        for (PendingSend sending : undecided) {
            if (sending.portions[path].outstanding > 0) {
                sending.portions[path].fail(cause);
            }
        }
    }

    void refused(int path, Channel channel, Throwable cause) {
        change(() -> {
            if (queues[path].uses(channel)) {
                queues[path].countUnsent();
                if (!PathRefusals.asksForFragments(cause)) {
                    queues[path].refused(cause);
                }
            }
        });
    }

    /** A refusal does not say which packet drew it. */
    void failRefused(int refusedPath, Throwable refusal) {
        for (int path = 0; path < queues.length; path++) {
            Throwable cause = path == refusedPath
                    ? refusal
                    : queues[path].trust.standsWith(queues[refusedPath].trust, goesFirst(path));
            for (PendingSend sending : undecided) {
                if (cause != null && sending.portions[path].hasBegun) {
                    sending.portions[path].fail(cause);
                }
            }
        }
    }

    /** With no pace, what was sent before a close goes out before it, as if it had all been written at once. */
    void close(int path, Channel channel, Runnable close) {
        change(() -> {
            if (latest == null || isPaced || !queues[path].uses(channel)) {
                channelCalls.add(close);
            } else {
                closings.add(new Closing(path, latest, close));
            }
        });
    }

    /** Of the refused paths to one host, the one that has gone longest without an error sends first, and so gets the next if it is due one. */
    private boolean goesFirst(int path) {
        boolean isAhead = false;
        for (int other = 0; !queues[path].trust.isTrusted() && other < queues.length; other++) {
            if (queues[other].trust.hasWaitedLongerThan(queues[path].trust)) {
                return false;
            }
            isAhead |= queues[path].trust.hasWaitedLongerThan(queues[other].trust);
        }
        return isAhead;
    }

    /** Queues a call into a path's channel until the lock is released. */
    void afterUnlocking(int path, Runnable call) {
        channelCalls.add(goesFirst(path) ? 0 : channelCalls.size(), call);
    }

    /** Looks at the channels again. */
    void wake() {
        change(() -> {});
    }

    /** Makes a change under the lock, does the work that follows from it, and gives the verdicts that are due. */
    void change(Runnable change) {
        synchronized (this) {
            change.run();
            if (working.contains(Thread.currentThread())) {
                return;
            }
        }
        for (boolean mayGoOn = true; mayGoOn; ) {
            List<Runnable> calls;
            synchronized (this) {
                mayGoOn = step() || !channelCalls.isEmpty();
                calls = channelCalls;
                channelCalls = new ArrayList<>();
                working.add(Thread.currentThread());
            }
            List<PendingSend> decided;
            try {
                calls.forEach(Runnable::run);
            } finally {
                synchronized (this) {
                    working.remove(Thread.currentThread());
                    decided = takeDecided();
                    watch();
                }
            }
            announce(decided);
        }
    }

    private static void announce(List<PendingSend> decided) {
        if (decided.isEmpty()) {
            return;
        }
        int[] depth = NESTED_VERDICTS.get();
        try {
            if (++depth[0] > MOST_NESTED_VERDICTS) {
                ForkJoinPool.commonPool().execute(() -> announce(decided));
            } else {
                decided.forEach(PendingSend::announce);
            }
        } finally {
            depth[0]--;
        }
    }

    /** Moves each path on by about a packet, and returns whether anything has moved. */
    private boolean step() {
        long now = System.nanoTime();
        liveOutlets = giveUpStalled(now);
        boolean moved = false;
        for (PathQueue queue : queues) {
            moved |= queue.writeOne(now);
        }
        if (hasPackets() && wantsPackets(now)) {
            encodeNext();
            moved = true;
        }
        if (isPaced
                && current != null
                && liveOutlets < queues.length - encoder.sparePaths()
                && current.abandonIfFailed(encoder.sparePaths())) {
            current = null;
            moved = true;
        }
        closings.removeIf(this::isDue);
        for (int path = 0; !moved && path < queues.length; path++) {
            queues[path].scheduleWake(now, hasPackets());
        }
        return moved;
    }

    private boolean isDue(Closing closing) {
        PathQueue queue = queues[closing.path];
        return (!queue.isLive()
                        || queue.isHeldByOthers()
                        || (closing.after.isEncoded() && closing.after.portions[closing.path].outstanding == 0))
                && channelCalls.add(closing.close);
    }

    private boolean hasPackets() {
        return current != null || !toEncode.isEmpty();
    }

    /** The slowest live path sets the pace. With none, the packets are made only to be counted as unsent. */
    private boolean wantsPackets(long now) {
        boolean anyIsLive = false;
        boolean anyWants = false;
        for (PathQueue queue : queues) {
            if (queue.isLive()) {
                if (queue.isFull()) {
                    return false;
                }
                anyIsLive = true;
                anyWants |= queue.wantsPacket(now);
            }
        }
        return anyWants || !anyIsLive;
    }

    private void encodeNext() {
        PendingSend sending = current != null ? current : toEncode.remove();
        if (current == null) {
            undecided.add(sending);
        }
        sending.encodeNext(encoder, (path, packet) -> queues[path].offer(packet, sending.portions[path]));
        current = sending.isEncoded() ? null : sending;
    }

    /** Returns how many paths are live. A pause of the whole process stops all alike, and is no reason to give one up. */
    private int giveUpStalled(long now) {
        int moving = 0;
        int live = 0;
        for (int path = 0; path < queues.length; path++) {
            waited[path] = queues[path].nanosWithoutProgress(now);
            moving += queues[path].isLive() && waited[path] < SPARE_PATIENCE_NANOS / 2 ? 1 : 0;
        }
        enoughMovingSince = moving >= queues.length - encoder.sparePaths() ? enoughMovingSince : now;
        for (int path = 0; path < queues.length; path++) {
            // A channel that has closed should have failed its writes at once.
            if (waited[path] > (queues[path].isLive() ? PATIENCE_NANOS : SPARE_PATIENCE_NANOS)
                    || Math.min(waited[path], now - enoughMovingSince) > SPARE_PATIENCE_NANOS) {
                queues[path].stall();
                failOutstanding(path, queues[path].whyNotLive());
            }
            live += queues[path].isLive() ? 1 : 0;
        }
        return live;
    }

    private List<PendingSend> takeDecided() {
        List<PendingSend> decided = List.of();
        for (Iterator<PendingSend> all = undecided.iterator(); all.hasNext(); ) {
            PendingSend sending = all.next();
            if (sending.isDecided(queues, encoder.sparePaths())) {
                all.remove();
                decided = decided.isEmpty() ? new ArrayList<>() : decided;
                decided.add(sending);
            }
        }
        return decided;
    }

    private boolean hasBacklog() {
        for (PathQueue queue : queues) {
            if (!queue.isIdle()) {
                return true;
            }
        }
        return false;
    }

    /** It runs on the JDK's threads, since the event loops may be what has stopped. */
    private void watch() {
        if (!isWatched && (hasPackets() || !undecided.isEmpty() || hasBacklog())) {
            isWatched = true;
            CompletableFuture.delayedExecutor(WATCHDOG_MILLIS, TimeUnit.MILLISECONDS)
                    .execute(this::look);
        }
    }

    /** It leaves the channels to their own threads, unless a path has been lost or has come back unannounced. */
    private void look() {
        List<PendingSend> decided;
        boolean hasChanged;
        synchronized (this) {
            isWatched = false;
            hasChanged = giveUpStalled(System.nanoTime()) != liveOutlets;
            decided = takeDecided();
            watch();
        }
        announce(decided);
        if (hasChanged) {
            wake();
        }
    }
}
