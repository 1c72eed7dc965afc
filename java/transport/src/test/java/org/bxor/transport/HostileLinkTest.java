package org.bxor.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Future;
import org.bxor.Mode;
import org.bxor.network.Plan;
import org.bxor.network.Planner;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
@Tag("slow")
class HostileLinkTest {
    private static final byte[] CONTENT = Deployment.content(5_000_000);

    private static final byte[] LONG_CONTENT = Deployment.content(20_000_000);

    @TempDir
    Path folder;

    private static Future<Transfer> send(Deployment nodes, byte[] content, Mode mode) {
        return nodes.start(() -> nodes.node("s").send(Deployment.channel(content), "file", mode));
    }

    @Test
    void anAnswerAboutAnotherTransferIsNoDeliveryAndDoesNotEndThatOne() throws Exception {
        try (Deployment nodes = new Deployment("s -> {a b} -> t", 20)) {
            nodes.relay("a", "b");
            assertThat(nodes.send(Deployment.content(100)).get().lostLinks()).isEmpty();
            for (int again = 0; again < 2; again++) {
                assertThat(nodes.node("s")
                                .withTimeout(Duration.ofSeconds(1))
                                .send(Deployment.channel(Deployment.content(101)), "file", Mode.sealed())
                                .lostLinks())
                        .hasSize(2)
                        .allMatch(lost -> lost.contains("another transfer"));
            }
            nodes.assertReceived(nodes.receive("t", folder.resolve("t")), folder.resolve("t"), Deployment.content(100));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aSourceThatIsStartedAgainDisturbsNoConnectionOfTheRunningTransfer(int spare) throws Exception {
        Pipe pipe = Pipe.open();
        try (Deployment nodes = new Deployment("s -> {a b} -> t", 30).planned(planner -> planner.withSpare(spare))) {
            Node second = nodes.node("s").withTimeout(Duration.ofSeconds(1));
            List<Future<Transfer>> relays = nodes.relay("a", "b");
            Future<Transfer> sink = nodes.receive("t", folder.resolve("t"));
            FaultyLink link = nodes.harm("s", "a", FaultyLink.NONE);
            var _ = nodes.start(() -> nodes.node("s").send(pipe.source(), "file", Mode.sealed()));
            int connections;
            try (OutputStream input = Channels.newOutputStream(pipe.sink())) {
                // More than a window, so that this returns only once the transfer runs.
                input.write(LONG_CONTENT, 0, LONG_CONTENT.length - 1);
                connections = link.connections.get();
                assertThat(lossesOf(second)).contains("another transfer");
                input.write(LONG_CONTENT, LONG_CONTENT.length - 1, 1);
            }
            nodes.assertReceived(sink, folder.resolve("t"), LONG_CONTENT);
            assertThat(relays.getFirst().get().lostLinks()).isEmpty();
            assertThat(link.connections.get()).isEqualTo(connections);
        }
    }

    private static String lossesOf(Node source) {
        try {
            return source.send(Deployment.channel(CONTENT), "other", Mode.PLAIN)
                    .lostLinks()
                    .toString();
        } catch (IOException withSpares) {
            return withSpares.getMessage();
        }
    }

    @Test
    void aRecordedPlainTransferCannotBePlayedInPlaceOfASealedOne() throws Exception {
        ByteArrayOutputStream recording = new ByteArrayOutputStream();
        try (Deployment nodes = new Deployment("s -> t", 10)) {
            nodes.harm("s", "t", (piece, out) -> {
                if (piece.isForward() && piece.offset() >= FaultyLink.HELLO) {
                    recording.write(piece.toArray());
                }
                FaultyLink.NONE.pass(piece, out);
            });
            var _ = send(nodes, Deployment.content(100), Mode.PLAIN);
            nodes.receive("t", folder.resolve("first")).get();
        }
        try (Deployment nodes = new Deployment("s -> t", 2)) {
            nodes.harm(
                    "s",
                    "t",
                    (piece, out) -> out.write(
                            !piece.isForward() || piece.offset() < FaultyLink.HELLO
                                    ? piece.toArray()
                                    : piece.offset() == FaultyLink.HELLO ? recording.toByteArray() : new byte[0]));
            var _ = nodes.send(CONTENT);
            assertThatThrownBy(nodes.receive("t", folder.resolve("second"))::get)
                    .hasMessageContaining("from 's' to 't'")
                    .hasMessageContaining("failed authentication");
            assertThat(folder.resolve("second")).doesNotExist();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLinkWhoseBytesArriveAsZerosHoldsUpNoOtherSinkAndNoNodeForGood(boolean forward) throws Exception {
        try (Deployment nodes = new Deployment("s -> {t1 t2}", 2)) {
            nodes.harm("s", "t1", (piece, out) -> {
                byte[] bytes = piece.toArray();
                long handshake = forward ? FaultyLink.HELLO : FaultyLink.CHALLENGE_AND_ANSWER;
                if (piece.isForward() == forward) {
                    Arrays.fill(bytes, Math.clamp(handshake - piece.offset(), 0, bytes.length), bytes.length, (byte) 0);
                }
                out.write(bytes);
            });
            Future<Transfer> source = nodes.send(CONTENT);
            Future<Transfer> cutOff = nodes.receive("t1", folder.resolve("t1"));
            nodes.assertReceived(nodes.receive("t2", folder.resolve("t2")), folder.resolve("t2"), CONTENT);
            assertThatThrownBy(cutOff::get).hasMessageContaining("from 's' to 't1'");
            assertThat(source.get().lostLinks()).singleElement().asString().contains("from 's' to 't1'");
        }
    }

    @ParameterizedTest
    @EnumSource
    void aFrameWithAFlippedBitIsSentAgainAndALinkThatKeepsFlippingIsNamed(Mode mode) throws Exception {
        try (Deployment nodes = new Deployment("s -> a -> t", 10)) {
            nodes.harm("s", "a", (piece, out) -> out.write(piece.flippedAt(piece.isForward() ? 1_000_000 : -1)));
            Future<Transfer> source = send(nodes, CONTENT, mode);
            nodes.relay("a");
            nodes.assertReceived(nodes.receive("t", folder.resolve("t")), folder.resolve("t"), CONTENT);
            assertThat(source.get().lostLinks()).isEmpty();
            assertThat(nodes.notices)
                    .singleElement()
                    .asString()
                    .contains("from 's' to 'a' keeps failing authentication");
        }
    }

    @Test
    void aLinkThatPassesPingsButSpoilsEveryFrameIsGivenUp() throws Exception {
        try (Deployment nodes = new Deployment("s -> t", 2)) {
            nodes.harm(
                    "s",
                    "t",
                    (piece, out) ->
                            out.write(piece.flippedAt(piece.bytes().remaining() > 1000 ? piece.offset() + 999 : -1)));
            Future<Transfer> source = nodes.send(CONTENT);
            assertThatThrownBy(nodes.receive("t", folder.resolve("t"))::get)
                    .hasMessageContaining("from 's' to 't' has been down for 2 s");
            assertThat(source.get().lostLinks()).isNotEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"true, false", "false, true", "true, true"})
    void aLinkThatTakesOutTheMarkerOfVersion2GetsNoConnectionAtAll(boolean ofHello, boolean ofChallenge)
            throws Exception {
        // Long enough for a first handshake in a cold JVM on a busy machine.
        try (Deployment nodes = new Deployment("s -> t", 4)) {
            nodes.harm(
                    "s",
                    "t",
                    (piece, out) -> out.write(piece.flippedAt((piece.isForward() ? ofHello : ofChallenge) ? 5 : -1)));
            var _ = nodes.send(CONTENT);
            assertThatThrownBy(nodes.receive("t", folder.resolve("t"))::get).hasMessageContaining("has been down");
            assertThat(nodes.notices).isNotEmpty().noneMatch(notice -> notice.contains("older"));
        }
    }

    @Test
    void aSourceOnAnIdlePipeEndsWhenItsSinkNeverComesAndLeavesThePipeOpen() throws Exception {
        Pipe pipe = Pipe.open();
        try (Deployment nodes = new Deployment("s -> t", 1);
                Pipe.SinkChannel _ = pipe.sink()) {
            assertThat(nodes.node("s").send(pipe.source(), "file", Mode.PLAIN).lostLinks())
                    .singleElement()
                    .asString()
                    .contains("down for 1 s");
            assertThat(pipe.source().isOpen()).isTrue();
        }
    }

    @Test
    void aNameThatDoesNotResolveIsTriedUntilTheTimeout() throws Exception {
        // No resolver is asked about a malformed IPv6 address.
        Plan plan = Planner.of(Deployment.network("s -> t; t [address=\"[no:such]:7000\"]"))
                .plan();
        assertThat(Node.of(plan, "s", Deployment.SECRET)
                        .withTimeout(Duration.ofSeconds(1))
                        .send(Deployment.channel(CONTENT), "file", Mode.PLAIN)
                        .lostLinks())
                .singleElement()
                .asString()
                .contains("down for 1 s", "is unknown");
    }
}
