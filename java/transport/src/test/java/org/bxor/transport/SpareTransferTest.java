package org.bxor.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.bxor.IfExists;
import org.bxor.Mode;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The timeouts are far longer than the tests may take, so a node that waited one out would fail them. */
@Timeout(60)
@Tag("slow")
class SpareTransferTest {
    private static final byte[] CONTENT = Deployment.content(20_000_000);
    private static final String THREE_PATHS = "s -> {a b c} -> t";
    private static final Duration FOR_GOOD = Duration.ofHours(1);

    @TempDir
    Path folder;

    private static Deployment withSpare(String links, int timeout) throws IOException {
        return new Deployment(links, timeout).planned(planner -> planner.withSpare(1));
    }

    private List<Transfer> assertDelivered(Deployment nodes, String... sinks) throws Exception {
        List<Future<Transfer>> running = Stream.of(sinks)
                .map(sink -> nodes.receive(sink, folder.resolve(sink)))
                .toList();
        List<Transfer> transfers = new ArrayList<>();
        for (int i = 0; i < sinks.length; i++) {
            nodes.assertReceived(running.get(i), folder.resolve(sinks[i]), CONTENT);
            transfers.add(running.get(i).get());
        }
        return transfers;
    }

    @ParameterizedTest
    @CsvSource({"s,a", "s,b", "a,t1", "b,t2", "a,c", "b,c", "c,d", "d,t1", "d,t2"})
    void theButterflyDeliversWithEachLinkCutInTurn(String from, String to) throws Exception {
        try (Deployment nodes = withSpare(Deployment.BUTTERFLY, 600)) {
            FaultyLink link = nodes.harm(from, to, FaultyLink.stalling(300_000, FOR_GOOD));
            Future<Transfer> source = nodes.send(CONTENT);
            nodes.relay("a", "b", "c", "d");
            assertDelivered(nodes, "t1", "t2");
            assertThat(source.get().length()).isEqualTo(CONTENT.length);
            assertThat(link.connections.get()).isPositive();
        }
    }

    @Test
    void aRelayThatNeverStartsIsReportedByBothOfItsNeighbours() throws Exception {
        try (Deployment nodes = withSpare(THREE_PATHS, 600)) {
            Future<Transfer> source = nodes.send(CONTENT);
            List<Future<Transfer>> relays = nodes.relay("a", "c");
            assertThat(assertDelivered(nodes, "t").getFirst().lostLinks())
                    .singleElement()
                    .asString()
                    .contains("from 'b' to 't' never came up");
            assertThat(source.get().lostLinks()).singleElement().asString().contains("from 's' to 'b' never came up");
            for (Future<Transfer> relay : relays) {
                assertThat(relay.get().lostLinks()).isEmpty();
            }
        }
    }

    @Test
    void aSlowPathSetsThePaceOnlyWhileItIsNeeded() throws Exception {
        try (Deployment nodes = withSpare(THREE_PATHS, 600)) {
            AtomicLong carried = new AtomicLong();
            nodes.harm("s", "a", (piece, out) -> {
                // At this pace its share would take ten minutes.
                Thread.sleep(piece.bytes().remaining() / 16);
                carried.addAndGet(piece.bytes().remaining());
                FaultyLink.NONE.pass(piece, out);
            });
            var _ = nodes.send(CONTENT);
            nodes.relay("a", "b", "c");
            assertDelivered(nodes, "t");
            assertThat(carried.get()).isLessThan(CONTENT.length / 10);
        }
    }

    @Test
    void aLinkThatComesBackAndARelayThatIsRestartedTakeOverFromAnother() throws Exception {
        try (Deployment nodes = withSpare(THREE_PATHS, 600)) {
            // Past the frames that may be sent unacknowledged, so that the link has surely been up.
            nodes.harm("s", "a", FaultyLink.stalling(300_000, Duration.ofSeconds(2)));
            CountDownLatch halfWay = new CountDownLatch(1);
            FaultyLink.Fault dying = FaultyLink.stalling(3_000_000, FOR_GOOD);
            nodes.harm("b", "t", (piece, out) -> {
                if (piece.offset() > 2_900_000) {
                    halfWay.countDown();
                }
                dying.pass(piece, out);
            });
            Future<Transfer> source = nodes.send(CONTENT);
            Future<Transfer> restarted = nodes.relay("a", "b", "c").getLast();
            var _ = nodes.start(() -> {
                halfWay.await();
                restarted.cancel(true);
                Thread.sleep(1000);
                return nodes.node("c").relay();
            });
            assertThat(assertDelivered(nodes, "t").getFirst().lostLinks())
                    .anyMatch(lost -> lost.contains("from 'b' to 't' is down"));
            assertThat(source.get().lostLinks())
                    .anyMatch(lost -> lost.contains("from 's' to 'a' was down") && lost.contains("came back"));
        }
    }

    /** The coding relay first goes on without its late input. With the other link dead, that frame is not enough. */
    @Test
    void aLateInputIsCodedInAfterAllWhenASinkNeedsIt() throws Exception {
        try (Deployment nodes = withSpare(Deployment.BUTTERFLY, 600)) {
            nodes.harm("s", "a", FaultyLink.stalling(1_000_000, FOR_GOOD));
            nodes.harm("b", "c", FaultyLink.stalling(500_000, Duration.ofSeconds(1)));
            var _ = nodes.send(CONTENT);
            nodes.relay("a", "b", "c", "d");
            assertDelivered(nodes, "t1", "t2");
        }
    }

    @Test
    void aSinkThatStartsLateIsWaitedForWithinAWindow() throws Exception {
        try (Deployment nodes = withSpare("s -> {a b} -> {t1 t2}", 600)) {
            AtomicLong sent = new AtomicLong();
            var _ = nodes.start(() ->
                    nodes.node("s").withProgress(sent::set).send(Deployment.channel(CONTENT), "file", Mode.PLAIN));
            nodes.relay("a", "b");
            Future<Transfer> early = nodes.receive("t1", folder.resolve("t1"));
            Thread.sleep(1500);
            assertThat(sent.get()).isLessThan(64 << 16);
            assertDelivered(nodes, "t2");
            nodes.assertReceived(early, folder.resolve("t1"), CONTENT);
        }
    }

    @Test
    void aSinkThatNeverStartsCostsItsNeighbourNothingWithASpareAndTheSourceSaysSo() throws Exception {
        for (int spare = 0; spare < 2; spare++) {
            int spares = spare;
            try (Deployment nodes = new Deployment("edge [dir=both]; s -> a; s -> b; a -> b", 2)
                    .planned(planner ->
                            planner.withSource("s").withSinks(List.of("a", "b")).withSpare(spares))) {
                Future<Transfer> source = nodes.send(CONTENT);
                if (spare == 0) {
                    assertThatThrownBy(nodes.receive("a", folder.resolve("a"))::get)
                            .hasMessageContaining("from 'b' to 'a'");
                } else {
                    assertDelivered(nodes, "a");
                    assertThatThrownBy(source::get).hasMessageContaining("the sink 'b' did not confirm");
                }
            }
        }
    }

    @Test
    void moreLossesThanSparesEndEveryNodeWithTheirNamesAndNoFile() throws Exception {
        try (Deployment nodes = withSpare(THREE_PATHS, 2)) {
            nodes.harm("a", "t", FaultyLink.stalling(100_000, FOR_GOOD));
            nodes.harm("b", "t", FaultyLink.stalling(100_000, FOR_GOOD));
            Future<Transfer> source = nodes.send(CONTENT);
            List<Future<Transfer>> relays = nodes.relay("a", "b", "c");
            assertThatThrownBy(nodes.receive("t", folder.resolve("t"))::get)
                    .hasMessageContainingAll("more links are lost", "from 'a' to 't'", "from 'b' to 't'");
            assertThat(folder).isEmptyDirectory();
            for (Future<Transfer> node :
                    Stream.concat(Stream.of(source), relays.stream()).toList()) {
                assertThatThrownBy(node::get).hasMessageContaining("the sink 't' did not confirm");
            }
        }
    }

    /** With two of its links lost, t1 is still heard of. With all three, it is not. */
    @ParameterizedTest
    @ValueSource(strings = {"ab", "abc"})
    void aSinkThatLosesMoreThanItsSparesHoldsUpAnotherForLessThanTheTimeout(String lost) throws Exception {
        try (Deployment nodes = withSpare("s -> {a b c} -> {t1 t2}", 600)) {
            for (String relay : lost.split("", 0)) {
                nodes.harm(relay, "t1", FaultyLink.stalling(300_000, FOR_GOOD));
            }
            Future<Transfer> source = nodes.send(CONTENT);
            nodes.relay("a", "b", "c");
            var _ = nodes.receive("t1", folder.resolve("t1"));
            assertDelivered(nodes, "t2");
            assertThatThrownBy(source::get).hasMessageContaining("the sink 't1' did not confirm");
            assertThat(folder.resolve("t1")).doesNotExist();
        }
    }

    @Test
    void sinksThatAreAllCutOffKeepTheWholeTimeout() throws Exception {
        try (Deployment nodes = withSpare("s -> {a b} -> {t1 t2}", 9)) {
            for (String relay : List.of("a", "b")) {
                nodes.harm(relay, "t1", FaultyLink.stalling(300_000, Duration.ofMillis(5500)));
                nodes.harm(relay, "t2", FaultyLink.stalling(300_000, Duration.ofMillis(4500)));
            }
            var _ = nodes.send(CONTENT);
            nodes.relay("a", "b");
            assertDelivered(nodes, "t1", "t2");
        }
    }

    @Test
    void aSinkThatGaveUpBeforeTheSourceCameIsDialledAgain() throws Exception {
        try (Deployment nodes = withSpare(THREE_PATHS, 600)) {
            nodes.relay("a", "b", "c");
            assertThatThrownBy(() -> nodes.node("t")
                            .withTimeout(Duration.ofSeconds(1))
                            .receiveToFile(folder.resolve("t"), IfExists.FAIL))
                    .hasMessageContaining("nothing has been heard of the source");
            var _ = nodes.send(CONTENT);
            assertDelivered(nodes, "t");
        }
    }

    @Test
    void anAddressThatCannotBeBoundIsALostLinkAndJoinsOnceItCanBe() throws Exception {
        ServerSocket inTheWay = new ServerSocket(0, 1, Deployment.LOOPBACK);
        String address = "127.0.0.1:" + inTheWay.getLocalPort();
        // No resolver is asked about a malformed IPv6 address.
        String links =
                "s -> {a b c d}; {a b} -> t; c -> t [remote=\"" + address + "\"]; d -> t [remote=\"[no:such]:7000\"]";
        try (inTheWay;
                Deployment nodes = new Deployment(links, 600).planned(planner -> planner.withSpare(2))) {
            var _ = nodes.send(CONTENT);
            nodes.relay("a", "c", "d");
            var _ = nodes.start(() -> {
                while (nodes.notices.stream().noneMatch(notice -> notice.contains("cannot listen on " + address))) {
                    Thread.sleep(20);
                }
                inTheWay.close();
                return null;
            });
            assertThat(assertDelivered(nodes, "t").getFirst().lostLinks())
                    .anyMatch(lost -> lost.contains("from 'd' to 't' never came up") && lost.contains("is unknown"));
        }
    }

    @Test
    void linksOfUnequalSpeedEachCarryTheirShare() throws Exception {
        try (Deployment nodes = new Deployment(
                "s -> a -> t [capacity=100M]; s -> b -> t [capacity=40M]; s -> c -> t [capacity=10M]", 600)) {
            Map<String, AtomicLong> carried =
                    Map.of("a", new AtomicLong(), "b", new AtomicLong(), "c", new AtomicLong());
            for (String relay : carried.keySet()) {
                nodes.harm("s", relay, (piece, out) -> {
                    carried.get(relay).addAndGet(piece.bytes().remaining());
                    FaultyLink.NONE.pass(piece, out);
                });
            }
            var _ = nodes.send(CONTENT);
            nodes.relay("a", "b", "c");
            assertDelivered(nodes, "t");
            Map.of("a", 100, "b", 40, "c", 10)
                    .forEach((relay, speed) -> assertThat(carried.get(relay).get() * 150.0 / speed / CONTENT.length)
                            .isBetween(1.0, 1.01));
        }
    }
}
