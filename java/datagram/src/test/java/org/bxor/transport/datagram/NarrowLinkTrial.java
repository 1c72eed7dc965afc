package org.bxor.transport.datagram;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import java.net.InetSocketAddress;
import java.util.List;
import org.bxor.BalancedCode;
import org.bxor.Codec;
import org.bxor.packet.PacketEncoder;

/** The two ends of the check in .ci/steps/datagrams.sh in which a router answers the first packet with "fragmentation needed". */
public final class NarrowLinkTrial {
    private static final InetSocketAddress BEYOND_THE_ROUTER = DatagramTrial.addressOf(9);
    private static final int BYTES = 1_000_000;

    private NarrowLinkTrial() {}

    /** Takes {@code receive} or {@code send}. */
    public static void main(String[] args) throws Exception {
        DatagramTrial.run(args, NarrowLinkTrial::send, NarrowLinkTrial::receive);
    }

    private static void send(Bootstrap sockets, List<String> unused) throws Exception {
        DatagramSender sender = DatagramSender.paced(
                PacketEncoder.builder(Codec.of(BalancedCode.forPaths(1, 16, 1)))
                        .repairs(4)
                        .interleave(8)
                        .build(),
                500_000);
        sockets.clone().handler(sender.handler(0)).connect(BEYOND_THE_ROUTER).sync();
        sender.send(Unpooled.wrappedBuffer(DatagramTrial.content(0, BYTES))).join();
    }

    private static void receive(Bootstrap sockets) throws Exception {
        if (DatagramTrial.collect(sockets, List.of(BEYOND_THE_ROUTER), BYTES).isEmpty()) {
            throw new AssertionError("the message was lost");
        }
        System.out.println("narrow link: nothing lost");
    }
}
