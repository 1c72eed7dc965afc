package org.bxor.transport;

import static java.util.Objects.requireNonNull;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.bxor.BitMatrix;
import org.bxor.internal.kernel.Multiplier;
import org.bxor.internal.matrix.Span;
import org.bxor.network.Hop;
import org.bxor.network.Plan;
import org.jspecify.annotations.Nullable;

/** One node of a plan, put together from its hops: it listens, dials, runs, and cleans up. */
final class Station implements AutoCloseable {
    private static final int SECONDS_TO_STOP = 3;

    private final Plan plan;
    private final Hub hub;
    private final int rows;
    private final Map<Integer, Inbound> inbound = new TreeMap<>();
    private final List<Outbound> outbound = new ArrayList<>();
    private final List<Channel> listeners = new ArrayList<>();
    private final @Nullable Intake intake;
    private final @Nullable Delivery delivery;

    Station(Handshake handshake, String name, Settings settings, EventLoop loop) {
        plan = handshake.framing().plan();
        boolean isSource = name.equals(plan.source());
        List<Integer> arriving = hopsWhere(plan, hop -> hop.to().equals(name));
        rows = isSource
                ? plan.packets()
                : arriving.stream()
                        .mapToInt(hop -> plan.hops().get(hop).carries().rows())
                        .sum();
        hub = new Hub(handshake, settings, loop, rows);
        intake = isSource ? hub.add(new Intake(hub)) : null;
        int firstRow = 0;
        for (int hop : arriving) {
            inbound.put(hop, hub.add(new Inbound(hub, hop, firstRow)));
            firstRow += plan.hops().get(hop).carries().rows();
        }
        Map<BitMatrix, Step> steps = new HashMap<>();
        for (int index : hopsWhere(plan, hop -> hop.from().equals(name))) {
            Hop hop = plan.hops().get(index);
            BitMatrix matrix = isSource
                    ? hop.step()
                    : hop.step().multiply(selection(hop.inputs().stream().flatMapToInt(this::rowsOf)));
            List<? extends Feed> inputs = intake != null
                    ? List.of(intake)
                    : hop.inputs().stream().map(this::inbound).toList();
            outbound.add(hub.add(new Outbound(
                    hub, index, inputs, steps.computeIfAbsent(matrix, _ -> new Step(matrix, settings.kernel())))));
        }
        delivery = plan.sinks().contains(name) ? hub.add(newDelivery()) : null;
    }

    static List<Integer> hopsWhere(Plan plan, Predicate<Hop> wanted) {
        return IntStream.range(0, plan.hops().size())
                .filter(hop -> wanted.test(plan.hops().get(hop)))
                .boxed()
                .toList();
    }

    private Inbound inbound(int hop) {
        return requireNonNull(inbound.get(hop));
    }

    /** Where a hop's packets lie in this node's generations. */
    private IntStream rowsOf(int hop) {
        return IntStream.range(0, plan.hops().get(hop).carries().rows())
                .map(row -> inbound(hop).firstRow() + row);
    }

    private BitMatrix selection(IntStream chosen) {
        BitMatrix identity = BitMatrix.identity(rows);
        return BitMatrix.of(rows, chosen.mapToObj(identity::row).toList());
    }

    /** Decodes from the first independent packets, and so depends only on the hops that bring them. */
    private Delivery newDelivery() {
        Span span = new Span(plan.packets());
        List<BitSet> combinations = new ArrayList<>();
        IntStream.Builder chosen = IntStream.builder();
        Set<Inbound> needed = new LinkedHashSet<>();
        inbound.forEach((hop, feed) -> {
            BitMatrix carries = plan.hops().get(hop).carries();
            for (int row = 0; row < carries.rows(); row++) {
                if (span.add(carries.row(row))) {
                    combinations.add(carries.row(row));
                    chosen.add(feed.firstRow() + row);
                    needed.add(feed);
                }
            }
        });
        // A hop that nothing here uses must still be taken, or its sender would report it lost.
        inbound.values().stream().filter(feed -> feed.drains.isEmpty()).forEach(needed::add);
        BitMatrix decoding = BitMatrix.of(plan.packets(), combinations)
                .inverse()
                .orElseThrow()
                .multiply(selection(chosen.build()));
        return new Delivery(
                hub,
                List.copyOf(needed),
                new Multiplier(decoding, hub.settings().kernel()));
    }

    Set<Integer> arrivingHops() {
        return inbound.keySet();
    }

    Doorman doorman(Collection<Integer> hops) {
        return hub.add(new Doorman(hub, hops.stream().collect(Collectors.toMap(hop -> hop, this::inbound))));
    }

    /** Binds an address for some of the arriving hops, and returns it with its port. Nothing is accepted yet. */
    InetSocketAddress listen(InetSocketAddress address, Collection<Integer> hops) throws IOException {
        ChannelFuture bound = new ServerBootstrap()
                .group(hub.loop())
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.SO_REUSEADDR, true)
                .option(ChannelOption.AUTO_READ, false)
                .childOption(ChannelOption.ALLOCATOR, Hub.ALLOCATOR)
                .childHandler(doorman(hops))
                .bind(address)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new IOException(
                    "cannot listen on " + address.getHostString() + ":" + address.getPort() + ": "
                            + bound.cause().getMessage(),
                    bound.cause());
        }
        listeners.add(bound.channel());
        return (InetSocketAddress) bound.channel().localAddress();
    }

    void start(Map<Integer, Route> routes) {
        hub.execute(() -> {
            listeners.forEach(listener -> listener.config().setAutoRead(true));
            outbound.forEach(hop -> hop.dial(requireNonNull(routes.get(hop.hop()))));
            hub.tick();
            hub.pump();
        });
    }

    Intake intake() {
        return requireNonNull(intake);
    }

    /** A sink whose own output fails still passes packets on to the end, since other sinks may hang on it. */
    Delivery.Received receive(Delivery.Destination destination, Closeable commit)
            throws IOException, InterruptedException {
        Delivery own = requireNonNull(delivery);
        try {
            Delivery.Received received = own.receive(destination);
            commit.close();
            return received;
        } catch (IOException | RuntimeException e) {
            hub.execute(() -> {
                own.fail(new Fault(-1, "its output failed"));
                if (!outbound.stream().allMatch(Outbound::isOver)) {
                    hub.notice(e.getMessage() + "; this node still passes packets on");
                }
                hub.pump();
            });
            finish();
            throw e;
        }
    }

    /** Waits until this node has passed on all that it can, and returns why any hop out of it ended early. */
    List<String> finish() throws InterruptedException {
        try {
            hub.finished().get();
        } catch (ExecutionException e) {
            throw new IllegalStateException("a node failed: " + e.getCause(), e);
        }
        return outbound.stream()
                .map(hop -> hop.fault)
                .filter(Objects::nonNull)
                .map(Fault::message)
                .distinct()
                .toList();
    }

    /** The most bytes that any one hop brought. Call it once the node has finished. */
    long busiestHopBytes() {
        return inbound.values().stream().mapToLong(Inbound::bytesRead).max().orElse(0);
    }

    void cancel() {
        hub.execute(hub::cancel);
    }

    @Override
    public void close() {
        cancel();
        hub.finished()
                .copy()
                .completeOnTimeout(null, SECONDS_TO_STOP, TimeUnit.SECONDS)
                .exceptionally(_ -> null)
                .join();
        listeners.forEach(listener -> listener.close().awaitUninterruptibly());
        if (delivery != null) {
            delivery.discard();
        }
    }
}
