package org.bxor.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.bxor.transport.Deployment.*;

import java.io.IOException;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.channels.Channels;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.Pipe;
import java.nio.channels.WritableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import org.bxor.IfExists;
import org.bxor.Mode;
import org.bxor.network.Plan;
import org.bxor.network.Planner;
import org.bxor.transport.internal.wire.Handshake;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
@Tag("slow")
class NodeTest {
    private static final byte[] CONTENT = content(16_000_000);

    @TempDir
    Path folder;

    private void assertReceived(Future<Transfer> sink, String file) throws Exception {
        assertThat(sink.get().length()).isEqualTo(CONTENT.length);
        assertThat(Arrays.mismatch(Files.readAllBytes(folder.resolve(file)), CONTENT))
                .isEqualTo(-1);
    }

    @Test
    void connectionsThatKeepDroppingResumeWithNoByteLostOrDoubled() throws Exception {
        int[] cuts = {0, 50, 89, 93, 120, 150, 400, 70_000, 131_000, 1_000_000, 3_000_000, 2_000_000};
        try (Deployment nodes = new Deployment(BUTTERFLY, 20);
                FaultyLink link = new FaultyLink(
                        nodes.ports.get("d"),
                        FaultyLink.cutting(number -> number < cuts.length ? cuts[number] : Integer.MAX_VALUE))) {
            Future<Transfer> source = nodes.send(CONTENT);
            Future<Transfer> coder = nodes.start(() -> nodes.node("c", nodes.plan(Map.of("d", link.port()), 0), SECRET)
                    .relay());
            nodes.relay("a", "b", "d");
            Future<Transfer> first = nodes.receive("t1", folder.resolve("1"));
            assertReceived(nodes.receive("t2", folder.resolve("2")), "2");
            assertReceived(first, "1");
            assertThat(link.connections.get()).isGreaterThan(cuts.length);
            assertThat(source.get().lostLinks()).isEmpty();
            assertThat(coder.get().lostLinks()).isEmpty();
        }
    }

    @Test
    void aSinkThatNeverComesOrFailsDoesNotStopTheOthers() throws Exception {
        try (Deployment nodes = new Deployment("s -> {a b} -> {t1 t2 t3}", 4)) {
            WritableByteChannel broken = Channels.newChannel(OutputStream.nullOutputStream());
            broken.close();
            Future<Transfer> failing = nodes.start(() -> nodes.node("t2").receive(broken));
            Future<Transfer> relay = nodes.start(() -> nodes.node("a").relay());
            nodes.relay("b");
            Future<Transfer> source = nodes.send(CONTENT);
            assertReceived(nodes.receive("t1", folder.resolve("1")), "1");
            assertThatThrownBy(failing::get).hasCauseInstanceOf(ClosedChannelException.class);
            assertThat(source.get().lostLinks()).isEmpty();
            assertThat(relay.get().lostLinks())
                    .hasSize(2)
                    .anySatisfy(lost -> assertThat(lost).contains("from 'a' to 't3' has been down for 4 s"));
        }
    }

    @Test
    void aLinkThatStaysDeadIsNamedAtTheSinksAndLeavesNoFile() throws Exception {
        try (Deployment nodes = new Deployment(BUTTERFLY, 4);
                FaultyLink link = new FaultyLink(
                        nodes.ports.get("c"), FaultyLink.cutting(number -> number == 0 ? 1_000_000 : 0))) {
            Future<Transfer> source = nodes.send(CONTENT);
            var _ = nodes.start(() -> nodes.node("a", nodes.plan(Map.of("c", link.port()), 0), SECRET)
                    .relay());
            nodes.relay("b", "c", "d");
            for (Future<Transfer> sink :
                    List.of(nodes.receive("t1", folder.resolve("1")), nodes.receive("t2", folder.resolve("2")))) {
                assertThatThrownBy(sink::get).hasMessageContaining("the link from 'a' to 'c'");
            }
            assertThat(folder).isEmptyDirectory();
            assertThat(source.get().lostLinks()).isNotEmpty();
        }
    }

    @Test
    void aSenderWithAnotherPlanOrSecretIsToldSoAndTheRightOneStillGetsIn() throws Exception {
        try (Deployment nodes = new Deployment("s -> t; s -> t; s -> t", 20)) {
            Future<Transfer> sink = nodes.receive("t", folder.resolve("1"));
            Transfer otherPlan =
                    nodes.node("s", nodes.plan(Map.of(), 1), SECRET).send(channel(CONTENT), "file", Mode.PLAIN);
            Transfer otherSecret = nodes.node("s", nodes.plan(Map.of(), 0), Secret.generate())
                    .withTimeout(Duration.ofSeconds(2))
                    .send(channel(CONTENT), "file", Mode.PLAIN);
            assertThat(otherPlan.lostLinks()).singleElement().asString().contains("a different plan");
            assertThat(otherSecret.lostLinks()).singleElement().asString().contains("a different secret");
            assertThat(nodes.notices)
                    .containsOnlyOnce(
                            "a sender with a different plan was refused",
                            "a sender with a different secret was refused");
            assertThat(nodes.send(CONTENT).get().lostLinks()).isEmpty();
            assertReceived(sink, "1");
        }
    }

    @Test
    void junkAndIdleConnectionsAreShownOutAndDisturbNothing() throws Exception {
        try (Deployment nodes = new Deployment("s -> t", 20)) {
            Future<Transfer> sink = nodes.receive("t", folder.resolve("1"));
            List<Socket> strangers = new ArrayList<>();
            while (strangers.size() < 300) {
                try {
                    Socket stranger = new Socket(LOOPBACK, nodes.ports.get("t"));
                    strangers.add(stranger);
                    stranger.getInputStream().readNBytes(Handshake.CHALLENGE_BYTES);
                    stranger.getOutputStream().write(content(strangers.size() % 10 == 0 ? 5000 : 3));
                } catch (ConnectException notUpYet) {
                    Thread.sleep(20);
                }
            }
            assertThat(strangers.getFirst().getInputStream().read())
                    .as("the oldest was dropped for the newest")
                    .isEqualTo(-1);
            assertThatThrownBy(() -> new Socket("127.0.0.2", nodes.ports.get("t")).close())
                    .as("it listens on its own address only")
                    .isInstanceOf(ConnectException.class);
            assertThat(nodes.send(CONTENT).get().lostLinks()).isEmpty();
            assertReceived(sink, "1");
            for (Socket stranger : strangers) {
                stranger.close();
            }
        }
    }

    @Test
    void aStalledSinkHoldsTheSourceBackForLongerThanTheTimeout() throws Exception {
        try (Deployment nodes = new Deployment("s -> a -> t", 3)) {
            AtomicLong sent = new AtomicLong();
            Pipe pipe = Pipe.open();
            var _ = nodes.start(
                    () -> nodes.node("s").withProgress(sent::set).send(channel(CONTENT), "file", Mode.PLAIN));
            nodes.relay("a");
            Future<Transfer> sink = nodes.start(() -> nodes.node("t").receive(pipe.sink()));
            Thread.sleep(4500);
            assertThat(sent.get()).as("two windows of 2 MiB, and a little").isLessThan(5_500_000);
            assertThat(Arrays.mismatch(Channels.newInputStream(pipe.source()).readNBytes(CONTENT.length), CONTENT))
                    .isEqualTo(-1);
            assertThat(sink.get().name()).isEqualTo("file");
        }
    }

    @Test
    void aMissingAddressOrOneInUseIsNamed() throws IOException {
        Plan plan = Planner.of(network("s -> t")).plan();
        assertThatThrownBy(() -> Node.of(plan, "t", SECRET).receiveToFolder(folder, IfExists.FAIL))
                .hasMessageContaining("'t' has no address");
        try (Deployment nodes = new Deployment("s -> t", 5);
                ServerSocket taken = new ServerSocket(nodes.ports.get("t"), 1, LOOPBACK)) {
            assertThatThrownBy(() -> nodes.node("t").receiveToFolder(folder, IfExists.FAIL))
                    .hasMessageContaining("cannot listen on 127.0.0.1:" + taken.getLocalPort());
        }
    }

    @Test
    void aLocalAddressWithAPortIsRefusedAtOnce() throws IOException {
        Plan plan = Planner.of(network("s -> t [local=\"127.0.0.1:7001\" remote=\"127.0.0.1:7000\"]"))
                .plan();
        assertThatThrownBy(() -> Node.of(plan, "s", SECRET).send(Deployment.channel(new byte[1]), "file", Mode.PLAIN))
                .hasMessageContaining("'127.0.0.1:7001' of 's' has a port");
    }

    @Test
    void aSinkWithAFileInTheWaySaysSoAndStillPassesPacketsOn() throws Exception {
        byte[] content = Deployment.content(5_000_000);
        Files.createFile(folder.resolve("file"));
        try (Deployment nodes =
                new Deployment("s -> t1 -> t2", 20).planned(planner -> planner.withSinks(List.of("t1", "t2")))) {
            var _ = nodes.send(content);
            var _ = nodes.start(() -> nodes.node("t1").receiveToFolder(folder, IfExists.FAIL));
            nodes.assertReceived(nodes.receive("t2", folder.resolve("t2")), folder.resolve("t2"), content);
            assertThat(nodes.notices)
                    .singleElement()
                    .asString()
                    .contains("file: already exists", "still passes packets on");
        }
    }

    @Test
    void aSecretSurvivesBeingSavedOnAnotherSystem() throws IOException {
        Path file = folder.resolve("secret");
        Secret written = Secret.generateFile(file, IfExists.FAIL);
        Files.writeString(file, Files.readString(file).replace("\n", "\r\n"), StandardCharsets.UTF_16);
        assertThat(Secret.read(file).key().mac("x")).isEqualTo(written.key().mac("x"));
        assertThatThrownBy(() -> Secret.read(Files.writeString(file, "short")))
                .hasMessageContaining("16 to 4096 bytes");
    }
}
