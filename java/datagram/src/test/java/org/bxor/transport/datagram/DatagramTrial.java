package org.bxor.transport.datagram;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Queue;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.bxor.BalancedCode;
import org.bxor.Codec;
import org.bxor.Mode;
import org.bxor.packet.PacketEncoder;
import org.bxor.packet.PacketOptions;

/**
 * The two ends of the check in .ci/steps/datagrams.sh. Two paths and a spare carry four packets and a repair each. The links
 * lose 5%, and one goes down half way.
 */
public final class DatagramTrial {
    private static final int HALF = 3000;
    private static final int BYTES = 1000;
    private static final double LOSS = 0.05;

    private DatagramTrial() {}

    /** Takes {@code receive}, or {@code send} and then the command that cuts a path. */
    public static void main(String[] args) throws Exception {
        run(args, DatagramTrial::send, DatagramTrial::receive);
    }

    interface Sender {
        void send(Bootstrap sockets, List<String> cut) throws Exception;
    }

    interface Receiver {
        void receive(Bootstrap sockets) throws Exception;
    }

    static void run(String[] args, Sender sender, Receiver receiver) throws Exception {
        EventLoopGroup loop = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
        try {
            Bootstrap sockets = new Bootstrap().group(loop).channel(NioDatagramChannel.class);
            if (args[0].equals("send")) {
                sender.send(sockets, List.of(args).subList(1, args.length));
            } else {
                receiver.receive(sockets);
            }
        } finally {
            loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).sync();
        }
    }

    static byte[] content(long number, int length) {
        byte[] content = new byte[length];
        new Random(number).nextBytes(content);
        return content;
    }

    private static PacketEncoder encoder() {
        return PacketEncoder.builder(Codec.of(BalancedCode.forPaths(2, 8, 1)))
                .repairs(1)
                .sparePaths(1)
                .mode(Mode.sealed())
                .build();
    }

    static InetSocketAddress addressOf(int path) {
        return new InetSocketAddress("10.78." + path + ".2", 7000);
    }

    static void connect(Bootstrap sockets, DatagramSender sender, int paths) throws InterruptedException {
        for (int path = 0; path < paths; path++) {
            sockets.clone()
                    .handler(sender.handler(path))
                    .connect(addressOf(path))
                    .sync();
        }
    }

    static void execute(List<String> cut) throws Exception {
        if (new ProcessBuilder(cut).inheritIO().start().waitFor() != 0) {
            throw new IOException("the path was not cut");
        }
    }

    private static void send(Bootstrap sockets, List<String> cut) throws Exception {
        DatagramSender sender = new DatagramSender(encoder());
        connect(sockets, sender, 3);
        for (int number = 0; number < 2 * HALF; number++) {
            if (number == HALF) {
                execute(cut);
            }
            sender.send(Unpooled.wrappedBuffer(content(number, BYTES))).join();
            // Slowest while the receiver is cold, so that no socket overflows and only the links lose packets.
            Thread.sleep(number < 100 ? 30 : 2);
        }
    }

    /** Returns the numbers of the messages that came before its input ended. They are checked afterwards, so that no socket waits. */
    static Set<Long> collect(Bootstrap sockets, int paths, int bytes) throws Exception {
        return collect(
                sockets,
                IntStream.range(0, paths).mapToObj(DatagramTrial::addressOf).toList(),
                bytes);
    }

    static Queue<ReceivedMessage> collectAll(Bootstrap sockets, List<InetSocketAddress> addresses) throws Exception {
        DatagramReceiver receiver = new DatagramReceiver(PacketOptions.defaults());
        Queue<ReceivedMessage> messages = new ConcurrentLinkedQueue<>();
        for (InetSocketAddress address : addresses) {
            Channel sink =
                    sockets.clone().handler(receiver).bind(address).sync().channel();
            sink.pipeline().addLast(new SimpleChannelInboundHandler<ReceivedMessage>(false) {
                @Override
                protected void channelRead0(ChannelHandlerContext context, ReceivedMessage message) {
                    messages.add(message);
                }
            });
        }
        System.out.println("ready");
        System.in.transferTo(OutputStream.nullOutputStream());
        return messages;
    }

    static Set<Long> collect(Bootstrap sockets, List<InetSocketAddress> addresses, int bytes) throws Exception {
        Set<Long> right = new HashSet<>();
        for (ReceivedMessage message : collectAll(sockets, addresses)) {
            if (!Arrays.equals(ByteBufUtil.getBytes(message.content()), content(message.number(), bytes))
                    || !right.add(message.number())) {
                throw new AssertionError("message " + message.number() + " was wrong, or came twice");
            }
            message.release();
        }
        return right;
    }

    private static void receive(Bootstrap sockets) throws Exception {
        Set<Long> right = collect(sockets, 3, BYTES);
        double survives = Math.pow(1 - LOSS, 5) + 5 * LOSS * Math.pow(1 - LOSS, 4);
        long early = right.stream().filter(number -> number < HALF).count();
        compare("with three paths", HALF - early, 1 - Math.pow(survives, 3) - 3 * survives * survives * (1 - survives));
        compare("with one path cut", HALF - (right.size() - early), 1 - survives * survives);
    }

    private static void compare(String when, long lost, double chance) {
        double expected = HALF * chance;
        System.out.printf(Locale.ROOT, "%s: %d of %d lost, and %.1f expected%n", when, lost, HALF, expected);
        // Chance passes this bound in fewer than one run in 50,000.
        if (Math.abs(lost - expected) > 4.5 * Math.sqrt(expected * (1 - chance)) + 2) {
            throw new AssertionError("that is not the binomial figure");
        }
    }
}
