package org.bxor.transport;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.bxor.IfExists;
import org.bxor.Mode;
import org.bxor.network.Network;
import org.bxor.network.Plan;
import org.bxor.network.Planner;

/** Nodes on loopback, each on a thread of its own. */
final class Deployment implements AutoCloseable {
    static final String BUTTERFLY = "s -> {a b}; a -> t1; b -> t2; {a b} -> c -> d -> {t1 t2}";
    static final Secret SECRET = Secret.of("sixteen or more bytes".getBytes(US_ASCII));
    static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

    private static final AtomicInteger NEXT_PORT =
            new AtomicInteger((int) (ProcessHandle.current().pid() * 997 % 10_000));

    final Map<String, Integer> ports = new HashMap<>();
    final List<String> notices = new CopyOnWriteArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final String links;
    private final Duration timeout;
    private final Map<List<String>, FaultyLink> proxies = new HashMap<>();
    private UnaryOperator<Planner> planning = planner -> planner;

    Deployment(String links, int timeoutSeconds) throws IOException {
        this.links = links;
        timeout = Duration.ofSeconds(timeoutSeconds);
        for (String node : network(links).nodes()) {
            ports.put(node, freePort());
        }
    }

    /** Below the range from which the system hands out ports, or a proxy or a dialler could take it before its node starts. */
    private static int freePort() {
        while (true) {
            int port = 10_000 + NEXT_PORT.getAndIncrement() % 10_000;
            try (ServerSocket probe = new ServerSocket(port, 1, LOOPBACK)) {
                return probe.getLocalPort();
            } catch (IOException taken) {
                // The next will do.
            }
        }
    }

    static Network network(String statements) throws IOException {
        return Network.read(new ByteArrayInputStream(("digraph {" + statements + "}").getBytes(UTF_8)));
    }

    static byte[] content(int length) {
        byte[] bytes = new byte[length];
        new Random(length).nextBytes(bytes);
        return bytes;
    }

    static ReadableByteChannel channel(byte[] bytes) {
        return Channels.newChannel(new ByteArrayInputStream(bytes));
    }

    /** A plan in which some nodes seem to be at other ports, such as a proxy's. */
    Plan plan(Map<String, Integer> redirects, long seed) throws IOException {
        String addresses = ports.keySet().stream()
                .map(node -> node + " [address=\"127.0.0.1:" + redirects.getOrDefault(node, ports.get(node)) + "\"]")
                .collect(joining(" "));
        return planning.apply(Planner.of(network(links + " " + addresses)).withSeed(seed))
                .plan();
    }

    Deployment planned(UnaryOperator<Planner> planning) {
        this.planning = planning;
        return this;
    }

    /** Puts a proxy on a link. Its sender must not have started. */
    FaultyLink harm(String from, String to, FaultyLink.Fault fault) throws IOException {
        FaultyLink proxy = new FaultyLink(ports.get(to), fault);
        proxies.put(List.of(from, to), proxy);
        return proxy;
    }

    Node node(String name, Plan plan, Secret secret) {
        return Node.of(plan, name, secret).withTimeout(timeout).withNotices(notices::add);
    }

    Node node(String name) throws IOException {
        Map<String, Integer> redirects = new HashMap<>();
        proxies.forEach((ends, proxy) -> {
            if (ends.getFirst().equals(name)) {
                redirects.put(ends.getLast(), proxy.port());
            }
        });
        return node(name, plan(redirects, 0), SECRET);
    }

    Future<Transfer> start(Callable<Transfer> node) {
        return threads.submit(node);
    }

    Future<Transfer> send(byte[] content) {
        return start(() -> node("s").send(channel(content), "file", Mode.sealed()));
    }

    Future<Transfer> receive(String sink, Path file) {
        return start(() -> node(sink).receiveToFile(file, IfExists.FAIL));
    }

    List<Future<Transfer>> relay(String... names) {
        return Stream.of(names).map(name -> start(() -> node(name).relay())).toList();
    }

    void assertReceived(Future<Transfer> sink, Path file, byte[] content) throws Exception {
        assertThat(sink.get().length()).isEqualTo(content.length);
        assertThat(Arrays.mismatch(Files.readAllBytes(file), content)).isEqualTo(-1);
    }

    @Override
    public void close() throws IOException {
        threads.shutdownNow();
        threads.close();
        for (FaultyLink proxy : proxies.values()) {
            proxy.close();
        }
    }
}
