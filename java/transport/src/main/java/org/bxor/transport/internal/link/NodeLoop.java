package org.bxor.transport.internal.link;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.channel.EventLoop;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.bxor.transport.internal.wire.Framing;
import org.bxor.transport.internal.wire.Handshake;
import org.bxor.transport.internal.wire.Opening;
import org.jspecify.annotations.Nullable;

/** What all parts of one running node share. All their state belongs to its event loop. */
public final class NodeLoop {
    public static final ByteBufAllocator ALLOCATOR = PooledByteBufAllocator.DEFAULT;

    /** Below a third of the shortest timeout, so that nodes whose timeouts differ still hear enough pings. */
    private static final Duration TICK = Duration.ofMillis(200);

    /** What the loop drives. */
    public interface Work {
        /** Does whatever has become possible. */
        void move();

        void tick();

        boolean isOver();
    }

    private final Handshake handshake;
    private final NodeSettings settings;
    private final EventLoop loop;
    private final List<Acceptor> acceptors = new CopyOnWriteArrayList<>();
    private final Set<Connection> connections = new HashSet<>();
    private final Set<String> noticed = new HashSet<>();
    private final CompletableFuture<Void> finished = new CompletableFuture<>();
    private @Nullable Work work;
    private volatile @Nullable Opening opening;
    private boolean pumpIsDue;

    public NodeLoop(Handshake handshake, NodeSettings settings, EventLoop loop) {
        this.handshake = handshake;
        this.settings = settings;
        this.loop = loop;
    }

    /** Call it before anything runs on the loop. */
    public void drive(Work work) {
        this.work = work;
    }

    public Handshake handshake() {
        return handshake;
    }

    public Framing framing() {
        return handshake.framing();
    }

    public NodeSettings settings() {
        return settings;
    }

    public EventLoop loop() {
        return loop;
    }

    /** Completes when the work is over and every connection closed. */
    public CompletableFuture<Void> finished() {
        return finished;
    }

    public Acceptor acceptor(Map<Integer, Receiver> hops) {
        Acceptor acceptor = new Acceptor(this, hops);
        acceptors.add(acceptor);
        return acceptor;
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
    public void notice(String message) {
        if (noticed.add(message)) {
            settings.notices().accept(message);
        }
    }

    /** Returns false if another transfer is under way. */
    public boolean open(Opening offered) {
        if (opening == null) {
            opening = offered;
            pump();
        }
        return Arrays.equals(opening().bytes(), offered.bytes());
    }

    public boolean hasOpening() {
        return opening != null;
    }

    public Opening opening() {
        return requireNonNull(opening);
    }

    /** Runs a task on the loop, from any thread. If it throws, the node fails instead of hanging. */
    public void after(Duration delay, Runnable task) {
        var unused = loop.schedule(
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

    public void execute(Runnable task) {
        after(Duration.ZERO, task);
    }

    public void tick() {
        if (!finished.isDone()) {
            acceptors.forEach(acceptor -> acceptor.closeUnproven(settings.patience()));
            requireNonNull(work).tick();
            after(TICK, this::tick);
        }
    }

    /** Asks for a round of moving. It runs later, so that no part of the work is entered twice. */
    public void pump() {
        if (!pumpIsDue && !loop.isShuttingDown()) {
            pumpIsDue = true;
            execute(this::move);
        }
    }

    private void move() {
        pumpIsDue = false;
        requireNonNull(work).move();
        if (work.isOver()) {
            acceptors.forEach(acceptor -> acceptor.closeUnproven(Duration.ZERO));
            if (connections.isEmpty()) {
                finished.complete(null);
            }
        }
    }
}
