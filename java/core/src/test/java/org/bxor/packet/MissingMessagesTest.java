package org.bxor.packet;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bxor.BalancedCode;
import org.bxor.Codec;
import org.junit.jupiter.api.Test;

class MissingMessagesTest {
    private static PacketEncoder encoder() {
        return PacketEncoder.builder(Codec.of(BalancedCode.forPaths(2))).build();
    }

    @Test
    void messagesOfWhichNothingCameAreMissingUntilTheyCome() {
        PacketEncoder encoder = encoder();
        Inbox inbox = new Inbox();
        List<Packet> late = new ArrayList<>();
        for (int number = 0; number < 1100; number++) {
            List<Packet> packets = encoder.encode(new byte[20]);
            // The receiver starts at message 100.
            if (number >= 100 && number % 5 == 2) {
                late.addAll(packets);
            } else if (number >= 100) {
                inbox.take(packets);
            }
        }
        assertThat(inbox.decoder.missingMessages()).isEqualTo(200);
        inbox.take(encoder().encode(new byte[20]).subList(0, 1));
        assertThat(inbox.decoder.missingMessages())
                .as("with another sender's unfinished one")
                .isEqualTo(201);
        assertThat(inbox.take(late)).hasSize(200);
        assertThat(inbox.decoder.missingMessages()).isOne();
    }

    /** Path 1 runs 10,000 messages behind. */
    private static Inbox lagging(PacketOptions options) {
        PacketEncoder encoder = encoder();
        Inbox inbox = new Inbox(options);
        Queue<List<Packet>> behind = new ArrayDeque<>();
        for (int number = 0; number < 40_000; number++) {
            Map<Integer, List<Packet>> byPath =
                    encoder.encode(new byte[20]).stream().collect(Collectors.groupingBy(Packet::path));
            inbox.take(byPath.get(0));
            behind.add(byPath.get(1));
            if (behind.size() > 10_000) {
                inbox.take(behind.remove());
            }
        }
        behind.forEach(inbox::take);
        return inbox;
    }

    @Test
    void aPathThatRunsFarBehindLosesNothingWhileMemoryLasts() {
        Inbox inbox = lagging(PacketOptions.defaults());
        assertThat(inbox.deliveries.size()).isEqualTo(40_000);
        assertThat(inbox.decoder.droppedMessages()).isZero();
    }

    @Test
    void aDroppedMessageCountsOnce() {
        for (PacketOptions options : List.of(
                PacketOptions.defaults().withStaleAfter(4096),
                PacketOptions.defaults().withMemoryLimit(1 << 20))) {
            Inbox inbox = lagging(options);
            assertThat(inbox.decoder.droppedMessages())
                    .isEqualTo(40_000 - inbox.deliveries.size())
                    .isPositive();
        }
    }

    @Test
    void tenThousandGapsStillFill() {
        PacketEncoder encoder = encoder();
        List<List<Packet>> all =
                Stream.generate(() -> encoder.encode(new byte[1])).limit(20_001).toList();
        Inbox inbox = new Inbox();
        IntStream.rangeClosed(0, 10_000).forEach(half -> inbox.take(all.get(2 * half)));
        all.forEach(inbox::take);
        assertThat(inbox.deliveries.size()).isEqualTo(all.size());
    }
}
