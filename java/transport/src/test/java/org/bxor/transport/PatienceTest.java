package org.bxor.transport;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Future;
import org.bxor.IfExists;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A link that makes progress is alive, and a busy peer is waited for. */
@Timeout(90)
@Tag("slow")
class PatienceTest {
    @TempDir
    Path folder;

    /** A frame takes longer than the timeout, on the link into the relays or on that out of them. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aPlanWithASpareCompletesOverSlowLinks(boolean firstHopIsSlow) throws Exception {
        byte[] content = Deployment.content(140_000);
        try (Deployment nodes = new Deployment("s -> {a b c} -> t", 3).planned(planner -> planner.withSpare(1))) {
            for (String relay : List.of("a", "b", "c")) {
                nodes.harm(firstHopIsSlow ? "s" : relay, firstHopIsSlow ? relay : "t", FaultyLink.throttled(12_500));
            }
            List<Future<Transfer>> relays = nodes.relay("a", "b", "c");
            Future<Transfer> source = nodes.send(content);
            nodes.assertReceived(nodes.receive("t", folder.resolve("t")), folder.resolve("t"), content);
            assertThat(source.get().length()).isEqualTo(content.length);
            long relayed = 0;
            for (Future<Transfer> relay : relays) {
                relayed += relay.get().linkBytes();
            }
            assertThat(relayed).isGreaterThan(content.length);
        }
    }

    @Test
    void aSecondTransferWaitsForARelayThatIsDrainingTheFirst() throws Exception {
        byte[] first = Deployment.content(300_000);
        byte[] second = Deployment.content(1000);
        try (Deployment nodes = new Deployment("s -> r -> t", 30)) {
            nodes.harm("r", "t", FaultyLink.throttled(100_000));
            // The relay acknowledges what it has taken in, so the source ends long before it.
            Future<Transfer> relay = nodes.start(() -> {
                var _ = nodes.node("r").relay();
                return nodes.node("r").relay();
            });
            Future<Transfer> sink = nodes.start(() -> {
                var _ = nodes.node("t").receiveToFile(folder.resolve("first"), IfExists.FAIL);
                return nodes.node("t").receiveToFile(folder.resolve("second"), IfExists.FAIL);
            });
            assertThat(nodes.send(first).get().lostLinks()).isEmpty();
            assertThat(folder.resolve("first")).doesNotExist();
            assertThat(nodes.send(second).get().lostLinks()).isEmpty();
            nodes.assertReceived(sink, folder.resolve("second"), second);
            assertThat(folder.resolve("first")).hasBinaryContent(first);
            assertThat(relay.get().lostLinks()).isEmpty();
        }
    }
}
