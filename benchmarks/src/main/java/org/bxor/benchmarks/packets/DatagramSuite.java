package org.bxor.benchmarks.packets;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.nio.NioDatagramChannel;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.bxor.BalancedCode;
import org.bxor.Codec;
import org.bxor.benchmarks.harness.BufferShape;
import org.bxor.benchmarks.report.CsvTable;
import org.bxor.benchmarks.report.Figure;
import org.bxor.benchmarks.report.Section;
import org.bxor.packet.PacketEncoder;
import org.bxor.packet.PacketOptions;
import org.bxor.transport.datagram.DatagramReceiver;
import org.bxor.transport.datagram.DatagramSender;
import org.bxor.transport.datagram.ReceivedMessage;

/** The highest pace at which large messages cross loopback with no loss. */
public final class DatagramSuite {
    private static final int PATHS = 4;
    private static final int MESSAGES = 8;
    private static final int MESSAGE_BYTES = 8_000_000;

    private DatagramSuite() {}

    public static void run(Section section) throws InterruptedException {
        CsvTable table =
                section.csv("datagrams", "pace of each path MB/s", "messages lost of " + MESSAGES, "delivered MB/s");
        double best = 0;
        byte[] message = BufferShape.randomBytes(MESSAGE_BYTES);
        for (long pace = 5; pace <= 160; pace *= 2) {
            EventLoopGroup sending = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
            EventLoopGroup receiving = new MultiThreadIoEventLoopGroup(1, NioIoHandler.newFactory());
            try {
                Semaphore arrived = new Semaphore(0);
                DatagramSender sender = connect(pace * 1_000_000, sending, receiving, message, arrived);
                long start = System.nanoTime();
                for (int sent = 0; sent < MESSAGES; sent++) {
                    sender.send(Unpooled.wrappedBuffer(message)).join();
                }
                double micros = (System.nanoTime() - start) / 1e3;
                int count = arrived.tryAcquire(MESSAGES, 2, TimeUnit.SECONDS) ? MESSAGES : arrived.availablePermits();
                double delivered = count * (double) MESSAGE_BYTES / micros;
                table.row(pace, MESSAGES - count, delivered);
                best = count == MESSAGES ? Math.max(best, delivered) : best;
            } finally {
                sending.shutdownGracefully(0, 1, TimeUnit.SECONDS).sync();
                receiving.shutdownGracefully(0, 1, TimeUnit.SECONDS).sync();
            }
        }
        section.paragraph(
                "Over UDP on loopback, up to %s MB/s arrive with no message lost.".formatted(Figure.number(best)));
    }

    private static DatagramSender connect(
            long pace, EventLoopGroup sending, EventLoopGroup receiving, byte[] expected, Semaphore arrived)
            throws InterruptedException {
        DatagramSender sender = DatagramSender.paced(
                PacketEncoder.builder(Codec.of(BalancedCode.forPaths(3, 12, 1)))
                        .repairs(2)
                        .sparePaths(1)
                        .build(),
                pace);
        DatagramReceiver receiver = new DatagramReceiver(PacketOptions.defaults());
        for (int path = 0; path < PATHS; path++) {
            Channel sink = new Bootstrap()
                    .group(receiving)
                    .channel(NioDatagramChannel.class)
                    .handler(receiver)
                    .bind(InetAddress.getLoopbackAddress(), 0)
                    .sync()
                    .channel();
            sink.pipeline().addLast(new SimpleChannelInboundHandler<ReceivedMessage>() {
                @Override
                protected void channelRead0(ChannelHandlerContext context, ReceivedMessage message) {
                    arrived.release(message.content().nioBuffer().equals(ByteBuffer.wrap(expected)) ? 1 : 0);
                }
            });
            new Bootstrap()
                    .group(sending)
                    .channel(NioDatagramChannel.class)
                    .handler(sender.handler(path))
                    .connect(sink.localAddress())
                    .sync();
        }
        return sender;
    }
}
