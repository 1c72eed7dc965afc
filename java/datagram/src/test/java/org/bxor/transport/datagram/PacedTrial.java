package org.bxor.transport.datagram;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import java.util.List;
import org.bxor.BalancedCode;
import org.bxor.Codec;
import org.bxor.packet.PacketEncoder;

/** The two ends of the paced check in .ci/steps/datagrams.sh: messages of 8 MB on three paths and a spare, of which one dies half way. */
public final class PacedTrial {
    private static final int PATHS = 4;
    private static final int MESSAGES = 8;
    private static final int BYTES = 8_000_000;

    /** Nine tenths of 40 Mbit/s. */
    private static final long RATE = 4_500_000;

    private PacedTrial() {}

    /** Takes {@code receive}, or {@code send} and then the command that kills a path. */
    public static void main(String[] args) throws Exception {
        DatagramTrial.run(args, PacedTrial::send, PacedTrial::receive);
    }

    private static void send(Bootstrap sockets, List<String> cut) throws Exception {
        DatagramSender sender = DatagramSender.paced(
                PacketEncoder.builder(Codec.of(BalancedCode.forPaths(3, 12, 1)))
                        .repairs(2)
                        .sparePaths(1)
                        .build(),
                RATE);
        DatagramTrial.connect(sockets, sender, PATHS);
        for (int number = 0; number < MESSAGES; number++) {
            if (number == MESSAGES / 2) {
                DatagramTrial.execute(cut);
            }
            sender.send(Unpooled.wrappedBuffer(DatagramTrial.content(number, BYTES)))
                    .join();
        }
    }

    private static void receive(Bootstrap sockets) throws Exception {
        int arrived = DatagramTrial.collect(sockets, PATHS, BYTES).size();
        System.out.println("paced: " + (MESSAGES - arrived) + " of " + MESSAGES + " lost");
        if (arrived < MESSAGES) {
            throw new AssertionError("messages were lost");
        }
    }
}
