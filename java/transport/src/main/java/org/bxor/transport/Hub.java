package org.bxor.transport;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Moves generations from a node's feeds to its drains. Each drain goes at its own pace, because on a network with
 * cycles one of a node's inputs may depend on one of its outputs. All state belongs to one event loop.
 */
final class Hub {
    static final ByteBufAllocator ALLOCATOR = PooledByteBufAllocator.DEFAULT;

    /** Below a third of the shortest timeout, so that nodes whose timeouts differ still hear enough pings. */
    private static final Duration TICK = Duration.ofMillis(200);

    private static final int LINE = 64;

    private final Handshake handshake;
    private final Settings settings;
    private final EventLoop loop;
    private final int rows;
    private final List<Feed> feeds = new ArrayList<>();
    private final List<Drain> drains = new ArrayList<>();
    private final List<Doorman> doormen = new ArrayList<>();
    private final Map<Long, Generation> generations = new HashMap<>();
    private final Set<Connection> connections = new HashSet<>();
    private final Set<String> noticed = new HashSet<>();
    private final CompletableFuture<Void> finished = new CompletableFuture<>();
    private volatile @Nullable Opening opening;
    private boolean pumpIsDue;

    /** @param rows the packets that this node holds of each generation */
    Hub(Handshake handshake, Settings settings, EventLoop loop, int rows) {
        this.handshake = handshake;
        this.settings = settings;
        this.loop = loop;
        this.rows = rows;
    }

    /** A readable buffer of exactly this size. Whole lines are asked of the pool, which keeps its buffers aligned. */
    static ByteBuf allocate(int size) {
        return ALLOCATOR.directBuffer((size + LINE - 1) & -LINE).slice(0, size);
    }

    Handshake handshake() {
        return handshake;
    }

    Framing framing() {
        return handshake.framing();
    }

    Settings settings() {
        return settings;
    }

    EventLoop loop() {
        return loop;
    }

    /** Completes when every feed and drain is over and every connection closed. */
    CompletableFuture<Void> finished() {
        return finished;
    }

    <T extends Feed> T add(T feed) {
        feeds.add(feed);
        return feed;
    }

    <T extends Drain> T add(T drain) {
        drains.add(drain);
        drain.connect();
        return drain;
    }

    Doorman add(Doorman doorman) {
        doormen.add(doorman);
        return doorman;
    }

    Connection track(Connection connection) {
        connections.add(connection);
        connection.whenClosed(() -> {
            connections.remove(connection);
            pump();
        });
        return connection;
    }

    /** Says each thing once, however often a stranger provokes it. */
    void notice(String message) {
        if (noticed.add(message)) {
            settings.notices().accept(message);
        }
    }

    /** Returns false if another transfer is under way. */
    boolean open(Opening offered) {
        if (opening == null) {
            opening = offered;
        }
        return Arrays.equals(opening().bytes(), offered.bytes());
    }

    Opening opening() {
        return requireNonNull(opening);
    }

    /** The generation at the frame's position, made for that frame if it is the first to arrive. */
    Generation generation(Frame frame) {
        return generations.computeIfAbsent(frame.position(), _ -> {
            int size = framing().packetSize(opening().mode(), frame);
            return new Generation(frame, size, allocate(rows * size));
        });
    }

    void put(Generation generation) {
        generations.put(generation.frame().position(), generation);
    }

    /** Runs a task on the loop, from any thread. If it throws, the node fails instead of hanging. */
    void after(Duration delay, Runnable task) {
        var _ = loop.schedule(
                () -> {
                    try {
                        task.run();
                    } catch (RuntimeException | Error e) {
                        finished.completeExceptionally(e);
                    }
                },
                delay.toNanos(),
                TimeUnit.NANOSECONDS);
    }

    void execute(Runnable task) {
        after(Duration.ZERO, task);
    }

    void tick() {
        if (!finished.isDone()) {
            doormen.forEach(doorman -> doorman.dismiss(Liveness.patience(settings.timeout())));
            feeds.forEach(Feed::tick);
            drains.forEach(Drain::tick);
            after(TICK, this::tick);
        }
    }

    /** Asks for a round of moving. It runs later, so that no feed or drain is entered twice. */
    void pump() {
        if (!pumpIsDue && !loop.isShuttingDown()) {
            pumpIsDue = true;
            execute(this::move);
        }
    }

    private void move() {
        pumpIsDue = false;
        drains.forEach(drain -> drain.pull(position -> requireNonNull(generations.get(position))));
        feeds.forEach(Feed::update);
        // Only what some feed holds or is filling: one that is stalled must not keep all that the others have passed
        // on.
        List<LongPredicate> holders = feeds.stream().map(Feed::holds).toList();
        generations.entrySet().removeIf(entry -> {
            boolean spent = holders.stream().noneMatch(holds -> holds.test(entry.getKey()));
            if (spent) {
                entry.getValue().packets().release();
            }
            return spent;
        });
        if (feeds.stream().allMatch(Feed::isOver) && drains.stream().allMatch(Drain::isOver)) {
            doormen.forEach(doorman -> doorman.dismiss(Duration.ZERO));
            if (connections.isEmpty()) {
                finished.complete(null);
            }
        }
    }

    /** Tells the neighbours that this node has failed, so that they need not wait for their timeouts. */
    void cancel() {
        drains.forEach(drain -> drain.stop(new Fault(-1, "this node was stopped")));
        feeds.forEach(Feed::cancel);
        pump();
    }
}
