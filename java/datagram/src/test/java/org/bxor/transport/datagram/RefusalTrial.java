package org.bxor.transport.datagram;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import java.net.InetSocketAddress;
import java.util.List;
import org.bxor.BalancedCode;
import org.bxor.Codec;
import org.bxor.packet.PacketEncoder;

/**
 * The two ends of the check in .ci/steps/datagrams.sh that sends to closed ports of another host, which limits its errors to one a second. Then
 * that host opens all of them but the first.
 */
public final class RefusalTrial {
    private static final int SENDS = 40;
    private static final int PATHS = 3;

    private RefusalTrial() {}

    /** Takes {@code receive} or {@code send}. */
    public static void main(String[] args) throws Exception {
        DatagramTrial.run(args, RefusalTrial::send, RefusalTrial::receive);
    }

    private static InetSocketAddress port(int host, int path) {
        return new InetSocketAddress(DatagramTrial.addressOf(host).getAddress(), 7100 + path);
    }

    private static boolean isSent(DatagramSender sender) throws InterruptedException {
        Thread.sleep(100);
        return sender.send(Unpooled.wrappedBuffer(new byte[20]))
                .handle((done, failure) -> failure == null)
                .join();
    }

    private static DatagramSender refused(Bootstrap sockets, int paths) throws InterruptedException {
        DatagramSender sender = new DatagramSender(PacketEncoder.builder(Codec.of(BalancedCode.forPaths(1, 4, 1)))
                .sparePaths(paths - 1)
                .shrinkShortMessages(true)
                .build());
        for (int path = 0; path < paths; path++) {
            sockets.clone()
                    .handler(sender.handler(path))
                    .connect(port(paths, path))
                    .sync();
        }
        for (int number = 0; number < SENDS; number++) {
            if (isSent(sender) && number > 0) {
                throw new AssertionError("send " + number + " to " + paths + " closed ports succeeded");
            }
        }
        return sender;
    }

    private static void send(Bootstrap sockets, List<String> unused) throws Exception {
        refused(sockets, 1);
        DatagramSender sender = refused(sockets, PATHS);
        System.out.println("open");
        for (int number = 0; !isSent(sender); number++) {
            if (number == 200) {
                throw new AssertionError("ports that had opened were never believed");
            }
        }
    }

    private static void receive(Bootstrap sockets) throws Exception {
        System.out.println("ready");
        System.in.read();
        int arrived = DatagramTrial.collectAll(sockets, List.of(port(PATHS, 1), port(PATHS, 2)))
                .size();
        System.out.println("closed ports: every message lost but the first was reported, and " + arrived
                + " arrived once two were open");
        if (arrived == 0) {
            throw new AssertionError("nothing arrived");
        }
    }
}
