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
import java.util.concurrent.TimeUnit;
import org.bxor.packet.PacketEncoder;
import org.jspecify.annotations.Nullable;

/**
 * Encodes messages as their paths drain, one packet of each path at a time. Thread-safe.
 *
 * <p>Whichever thread changes something then does all that has become possible: a caller, a channel's event loop, or the watchdog.
 * So no event loop is special, and one that hangs or ends stops only its own paths.
 */
final class Dispatcher {
    private static final long WATCHDOG_MILLIS = 250;

    /** How long a path may take no packet while enough others do, and how long if it is needed. */
    private static final long SPARE_PATIENCE_NANOS = 1_000_000_000L;

    private static final long PATIENCE_NANOS = 30_000_000_000L;

    private final PacketEncoder encoder;
    private final Outlet[] outlets;
    private final long[] waited;
    private final Queue<Sending> toEncode = new ArrayDeque<>();

    /** The messages that have begun and have no verdict. */
    private final Deque<Sending> undecided = new ArrayDeque<>();

    private @Nullable Sending current;
    private long enoughMovingSince = System.nanoTime();
    private boolean isWorking;
    private boolean hasChanged;
    private boolean isWatched;

    Dispatcher(PacketEncoder encoder, double bytesPerSecond) {
        this.encoder = encoder;
        outlets = new Outlet[encoder.paths()];
        waited = new long[outlets.length];
        for (int path = 0; path < outlets.length; path++) {
            outlets[path] = new Outlet(this, bytesPerSecond, encoder.longestPacket());
        }
    }

    int paths() {
        return outlets.length;
    }

    synchronized long unsent(int path) {
        return outlets[path].unsent();
    }

    /** Takes the message over. */
    CompletableFuture<Void> send(ByteBuf message) {
        Sending sending = new Sending(message, outlets.length);
        change(() -> toEncode.add(sending));
        return sending.result;
    }

    void attach(int path, Channel channel) {
        change(() -> replace(path, channel));
    }

    void detach(int path, Channel channel) {
        change(() -> {
            if (outlets[path].uses(channel)) {
                replace(path, null);
            }
        });
    }

    /** What is still in the old channel is no longer watched, so it may never be sent. */
    private void replace(int path, @Nullable Channel channel) {
        failOutstanding(path, new IOException("its channel was taken away"));
        outlets[path].use(channel);
    }

    private void failOutstanding(int path, IOException cause) {
        for (Sending sending : undecided) {
            if (sending.portions[path].outstanding > 0) {
                sending.portions[path].fail(cause);
            }
        }
    }

    void refused(int path, Channel channel, Throwable cause) {
        change(() -> {
            if (outlets[path].uses(channel)) {
                outlets[path].refused();
                undecided.stream()
                        .map(sending -> sending.portions[path])
                        .filter(portion -> portion.hasBegun)
                        .forEach(portion -> portion.fail(cause));
            }
        });
    }

    /** Looks at the channels again. */
    void wake() {
        change(() -> {});
    }

    /** Makes a change under the lock, does the work that follows from it, and then gives the verdicts that are due. */
    void change(Runnable change) {
        List<Sending> decided;
        synchronized (this) {
            change.run();
            hasChanged = true;
            if (isWorking) {
                // A write has called back on this thread.
                return;
            }
            isWorking = true;
            try {
                work();
            } finally {
                isWorking = false;
                decided = takeDecided();
                watch();
            }
        }
        decided.forEach(Sending::announce);
    }

    private void work() {
        long now;
        do {
            hasChanged = false;
            now = System.nanoTime();
            giveUpStalled(now);
            for (Outlet outlet : outlets) {
                hasChanged |= outlet.writeOne(now);
            }
            if (hasPackets() && wantsPackets(now)) {
                encodeNext();
                hasChanged = true;
            }
        } while (hasChanged);
        for (Outlet outlet : outlets) {
            outlet.scheduleWake(now, hasPackets());
        }
    }

    private boolean hasPackets() {
        return current != null || !toEncode.isEmpty();
    }

    /** The slowest live path sets the pace. With none, the packets are made only to be counted as unsent. */
    private boolean wantsPackets(long now) {
        boolean anyIsLive = false;
        boolean anyWants = false;
        for (Outlet outlet : outlets) {
            if (outlet.isLive()) {
                if (outlet.isFull()) {
                    return false;
                }
                anyIsLive = true;
                anyWants |= outlet.wantsPacket(now);
            }
        }
        return anyWants || !anyIsLive;
    }

    private void encodeNext() {
        Sending sending = current != null ? current : toEncode.remove();
        if (current == null) {
            undecided.add(sending);
        }
        sending.encodeNext(encoder, (path, packet) -> outlets[path].offer(packet, sending.portions[path]));
        current = sending.isEncoded() ? null : sending;
    }

    /** A pause of the whole process stops every path alike, and is no reason to give one up. */
    private void giveUpStalled(long now) {
        int moving = 0;
        for (int path = 0; path < outlets.length; path++) {
            waited[path] = outlets[path].nanosWithoutProgress(now);
            moving += outlets[path].isLive() && waited[path] < SPARE_PATIENCE_NANOS / 2 ? 1 : 0;
        }
        enoughMovingSince = moving >= outlets.length - encoder.sparePaths() ? enoughMovingSince : now;
        for (int path = 0; path < outlets.length; path++) {
            // A channel that has closed should have failed its writes at once.
            if (waited[path] > (outlets[path].isLive() ? PATIENCE_NANOS : SPARE_PATIENCE_NANOS)
                    || Math.min(waited[path], now - enoughMovingSince) > SPARE_PATIENCE_NANOS) {
                outlets[path].stall();
                failOutstanding(path, outlets[path].whyNotLive());
            }
        }
    }

    private List<Sending> takeDecided() {
        List<Sending> decided = List.of();
        for (Iterator<Sending> all = undecided.iterator(); all.hasNext(); ) {
            Sending sending = all.next();
            if (sending.isDecided(outlets, encoder.sparePaths())) {
                all.remove();
                decided = decided.isEmpty() ? new ArrayList<>() : decided;
                decided.add(sending);
            }
        }
        return decided;
    }

    private boolean hasBacklog() {
        for (Outlet outlet : outlets) {
            if (!outlet.isIdle()) {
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
                    .execute(() -> change(() -> isWatched = false));
        }
    }
}
