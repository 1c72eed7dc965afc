package org.bxor.transport.datagram;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.CompositeByteBuf;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.socket.nio.NioDatagramChannel;
import io.netty.channel.uring.IoUring;
import io.netty.channel.uring.IoUringDatagramChannel;
import io.netty.channel.uring.IoUringIoHandler;
import io.netty.util.ReferenceCountUtil;
import java.io.IOException;
import java.net.PortUnreachableException;
import java.net.SocketException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bxor.packet.PacketEncoder;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(90)
@SuppressWarnings("FutureReturnValueIgnored")
class SocketTest {
    @AutoClose
    final Loopback net = new Loopback();

    private static final class Swallow extends ChannelInboundHandlerAdapter {
        final CountDownLatch first = new CountDownLatch(1);

        @Override
        public void channelRead(ChannelHandlerContext context, Object datagram) {
            ReferenceCountUtil.release(datagram);
            first.countDown();
        }
    }

    /** Gives each write to an action instead of the socket. */
    private static void intercept(Channel source, BiConsumer<ChannelHandlerContext, Runnable> action) {
        source.pipeline().addFirst(new ChannelOutboundHandlerAdapter() {
            @Override
            public void write(ChannelHandlerContext context, Object packet, ChannelPromise promise) {
                byte[] copy = ByteBufUtil.getBytes((ByteBuf) packet);
                ReferenceCountUtil.release(packet);
                action.accept(context, () -> context.writeAndFlush(Unpooled.wrappedBuffer(copy), promise));
            }
        });
    }

    @Test
    void aSpareThatIsOverItsWriteMarkButMovesIsNotSkipped() throws InterruptedException {
        DatagramSender sender = net.connect(new DatagramSender(Loopback.usual().build()), 4);
        net.sinks.getFirst().pipeline().addFirst(new Swallow());
        Channel spare = net.sources.get(3);
        for (int round = 0; round < 20; round++) {
            spare.unsafe().outboundBuffer().setUserDefinedWritability(1, false);
            spare.eventLoop()
                    .schedule(
                            () -> spare.unsafe().outboundBuffer().setUserDefinedWritability(1, true),
                            20,
                            TimeUnit.MILLISECONDS);
            sender.send(net.message(250_000)).join();
            sender.send(net.message(250_000)).join();
            net.expect(250_000);
            net.expect(250_000);
        }
        assertThat(sender.unsentPackets(3)).isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {300_000, 1_000_000})
    void pacedMessagesAllArriveAndKeepToTheRate(int length) throws InterruptedException {
        DatagramSender sender =
                net.connect(DatagramSender.paced(Loopback.usual().build(), 2_000_000), 4);
        long start = System.nanoTime();
        for (int sent = 0; sent < 5; sent++) {
            sender.send(net.message(length));
        }
        for (int sent = 0; sent < 5; sent++) {
            assertThat(net.expect(length).message().sender())
                    .isIn(net.sources.stream().map(Channel::localAddress).toList());
        }
        // Each path carries more than half as many bytes as the messages have.
        assertThat((System.nanoTime() - start) / 1e9).isGreaterThan(2.5 * length / 2e6);
        assertThat(net.receiver.missingMessages()).isZero();
    }

    @Test
    void aPacedSenderHoldsLittleOfALargeMessageInParts() {
        DatagramSender sender =
                net.connect(DatagramSender.paced(Loopback.usual().build(), 100_000), 4);
        CompositeByteBuf message = Unpooled.compositeBuffer(1024);
        byte[] part = new byte[1 << 20];
        IntStream.range(0, 1000).forEach(_ -> message.addComponent(true, Unpooled.wrappedBuffer(part)));
        CompletableFuture<Void> result = sender.send(message);
        assertThat(net.bytesHeld()).isLessThan(1 << 20);
        assertThat(result).isNotDone();
        net.sources.forEach(Channel::close);
        assertThatThrownBy(result::join).hasCauseInstanceOf(IOException.class);
    }

    @Test
    void unpacedPathsTakeTurnsAndTheReceiverAsksForALargerBuffer() throws Exception {
        DatagramSender sender = net.connect(new DatagramSender(Loopback.usual().build()), 4);
        List<Integer> flushed = new ArrayList<>();
        for (int path = 0; path < 4; path++) {
            int number = path;
            net.sources.get(path).pipeline().addFirst(new ChannelOutboundHandlerAdapter() {
                @Override
                public void flush(ChannelHandlerContext context) {
                    flushed.add(number);
                    context.flush();
                }
            });
        }
        net.sending.submit(() -> sender.send(net.message(20_000))).get().join();
        assertThat(flushed).startsWith(0, 1, 2, 3, 0, 1, 2, 3);
        assertThat(net.sinks.getFirst().config().getOption(ChannelOption.SO_RCVBUF))
                .isGreaterThan(net.bind(new Swallow()).config().getOption(ChannelOption.SO_RCVBUF));
    }

    @Test
    void aReceiverThatIsAddedAfterTheFirstReadStillReadsJumboDatagramsWhole() throws InterruptedException {
        DatagramSender sender =
                new DatagramSender(Loopback.onOnePath(4).maxPacketSize(9000).build());
        Swallow early = new Swallow();
        Channel sink = net.bind(early);
        net.connect(sender.handler(0), sink).writeAndFlush(Unpooled.wrappedBuffer(new byte[1]));
        early.first.await();
        sink.eventLoop()
                .submit(() -> sink.pipeline().replace(early, null, net.receiver))
                .sync();
        sender.send(net.message(30_000)).join();
        net.expect(30_000);
    }

    @Test
    void aSocketBufferThatIsChosenAfterAddingTheReceiverStays() throws InterruptedException {
        Channel untouched = net.bind(new Swallow());
        int usual = untouched.config().getOption(ChannelOption.SO_RCVBUF);
        untouched.pipeline().addLast(net.receiver);
        List<Channel> chosen = new ArrayList<>();
        for (int round = 0; round < 200; round++) {
            Channel sink = net.bind(new Swallow());
            sink.pipeline().addLast(net.receiver);
            sink.config().setOption(ChannelOption.SO_RCVBUF, 50_000);
            chosen.add(sink);
        }
        untouched.eventLoop().submit(() -> {}).sync();
        untouched.eventLoop().schedule(() -> {}, 200, TimeUnit.MILLISECONDS).sync();
        assertThat(chosen).allMatch(sink -> sink.config().getOption(ChannelOption.SO_RCVBUF) == 50_000);
        assertThat(untouched.config().getOption(ChannelOption.SO_RCVBUF)).isGreaterThan(usual);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void onIoUringAReceiverThatIsAddedBeforeBindingReadsJumboDatagramsWhole() throws Exception {
        Assumptions.assumeTrue(IoUring.isAvailable(), () -> String.valueOf(IoUring.unavailabilityCause()));
        EventLoopGroup ring = new MultiThreadIoEventLoopGroup(1, IoUringIoHandler.newFactory());
        try {
            Channel sink = net.bind(new Bootstrap().group(ring).channel(IoUringDatagramChannel.class), net.receiver);
            DatagramSender sender =
                    new DatagramSender(Loopback.onOnePath(4).maxPacketSize(9000).build());
            net.connect(sender.handler(0), sink);
            sender.send(net.message(30_000)).join();
            net.expect(30_000);
        } finally {
            ring.shutdownGracefully(0, 1, TimeUnit.SECONDS).sync();
        }
    }

    @Test
    void aRoutersCallForFragmentsFailsNoSend() throws InterruptedException {
        DatagramSender sender =
                net.connect(DatagramSender.paced(Loopback.onOnePath(4).build(), 2_000_000), 1);
        net.sources.get(0).pipeline().addFirst(new ChannelOutboundHandlerAdapter() {
            private int writes;

            @Override
            public void write(ChannelHandlerContext context, Object packet, ChannelPromise promise) {
                if (++writes == 5) {
                    ReferenceCountUtil.release(packet);
                    promise.setFailure(new SocketException("Message too long"));
                    return;
                }
                if (writes == 9) {
                    context.fireExceptionCaught(new SocketException("Message too long"));
                }
                context.write(packet, promise);
            }
        });
        sender.send(net.message(100_000)).join();
        net.expect(100_000);
    }

    @Test
    void oneManualReadBringsOneMessage() throws InterruptedException {
        DatagramSender sender =
                net.connect(new DatagramSender(Loopback.onOnePath(40).build()), 1);
        Channel sink = net.sinks.getFirst();
        sink.eventLoop()
                .submit(() -> sink.config().setAutoRead(false).setOption(ChannelOption.SO_RCVBUF, 1 << 20))
                .sync();
        sink.eventLoop().submit(() -> {}).sync();
        sender.send(net.message(100)).join();
        sender.send(net.message(200)).join();
        sink.read();
        net.expect(100);
        assertThat(net.arrivals.poll(200, TimeUnit.MILLISECONDS)).isNull();
        sink.read();
        net.expect(200);
    }

    private static void chain(DatagramSender sender, int left, CompletableFuture<Void> done) {
        sender.send(Unpooled.wrappedBuffer(new byte[1]))
                .thenRun(left == 0 ? () -> done.complete(null) : () -> chain(sender, left - 1, done))
                .exceptionally(failure -> done.completeExceptionally(failure) ? null : done.getNow(null));
    }

    @Test
    void aChainOfSendsGoesOn() throws Exception {
        DatagramSender sender = new DatagramSender(Loopback.onOnePath(4).build());
        net.connect(sender.handler(0), net.bind(new Swallow()));
        CompletableFuture<Void> done = new CompletableFuture<>();
        net.sending.execute(() -> chain(sender, 10_000, done));
        assertThat(done).succeedsWithin(Duration.ofSeconds(80));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3})
    @DisabledOnOs(
            value = OS.WINDOWS,
            disabledReason = "under Wine no refusal comes back, and Windows itself is untried")
    void aPortThatRefusesEverythingFailsEverySendUntilItIsBack(int repairs) throws InterruptedException {
        DatagramSender sender = net.connect(
                new DatagramSender(Loopback.onOnePath(4).repairs(repairs).build()), 1);
        var address = net.sinks.getFirst().localAddress();
        net.sinks.getFirst().close().sync();
        net.sinks.getFirst().eventLoop().submit(() -> {}).sync();
        Thread.sleep(100);
        for (int sent = 0; sent < 10; sent++) {
            assertThatThrownBy(sender.send(net.message(100))::join)
                    .hasRootCauseInstanceOf(PortUnreachableException.class);
        }
        Thread.sleep(100);
        new Bootstrap()
                .group(net.sending)
                .channel(NioDatagramChannel.class)
                .handler(new Swallow())
                .bind(address)
                .sync();
        assertThat(sender.send(net.message(100))).succeedsWithin(Duration.ofSeconds(20));
    }

    @Test
    void packetsTooLongForUdpAreRefusedAtOnce() {
        assertThatThrownBy(() -> new DatagramSender(
                        Loopback.usual().maxPacketSize(65_535).build()))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("65507");
    }

    @Test
    void aPathThatTakesNothingIsGivenUpAndOneThatIsSlowIsNot() throws InterruptedException {
        DatagramSender sender =
                net.connect(new DatagramSender(Loopback.usual().sparePaths(2).build()), 5);
        intercept(net.sources.get(0), (_, _) -> {});
        intercept(
                net.sources.get(4), (context, write) -> context.executor().schedule(write, 100, TimeUnit.MILLISECONDS));
        sender.send(net.message(2_000_000)).join();
        assertThat(sender.unsentPackets(0)).isPositive();
        assertThat(sender.unsentPackets(4)).isZero();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void sendsFailWhenTheEventLoopEndsUnderThemOrHasEnded(boolean paced) {
        PacketEncoder encoder = Loopback.usual().build();
        DatagramSender sender =
                net.connect(paced ? DatagramSender.paced(encoder, 10_000) : new DatagramSender(encoder), 4);
        net.sources.forEach(source -> intercept(source, (_, _) -> {}));
        List<CompletableFuture<Void>> results =
                new ArrayList<>(List.of(sender.send(net.message(100)), sender.send(net.message(1 << 20))));
        net.sending.shutdownGracefully(0, 0, TimeUnit.SECONDS).syncUninterruptibly();
        results.add(sender.send(net.message(100)));
        results.forEach(result -> assertThat(result)
                .failsWithin(Duration.ofSeconds(20))
                .withThrowableThat()
                .withCauseInstanceOf(IOException.class));
    }

    @Test
    void anAllocatorThatFailsCostsASenderOnePathAndAReceiverNothing() throws InterruptedException {
        DatagramSender sender = net.connect(new DatagramSender(Loopback.usual().build()), 4);
        ByteBufAllocator onlyForReads = new PooledByteBufAllocator(true) {
            @Override
            public ByteBuf directBuffer(int capacity, int maxCapacity) {
                if (capacity != 1 << 16 && capacity != 2048) {
                    throw new OutOfMemoryError("the pool is spent");
                }
                return super.directBuffer(capacity, maxCapacity);
            }

            @Override
            public ByteBuf heapBuffer(int capacity, int maxCapacity) {
                return directBuffer(capacity, maxCapacity);
            }
        };
        net.sinks.forEach(sink -> sink.config().setAllocator(onlyForReads));
        net.sources.get(0).config().setAllocator(onlyForReads);
        sender.send(net.message(5000)).join();
        net.expect(5000);
        net.sources.get(1).config().setAllocator(onlyForReads);
        assertThat(sender.send(net.message(5000)))
                .failsWithin(Duration.ofSeconds(20))
                .withThrowableThat()
                .withMessageContaining("the pool is spent");
    }

    @Test
    void aPacedSendThatFailsHasStoppedReadingItsMessageWhichRepairsStillDeliver() throws InterruptedException {
        DatagramSender sender = net.connect(
                DatagramSender.paced(Loopback.onOnePath(16).repairs(4).build(), 2_000_000), 1);
        net.sources.getFirst().pipeline().addFirst(new ChannelOutboundHandlerAdapter() {
            @Override
            public void write(ChannelHandlerContext context, Object packet, ChannelPromise promise) {
                ReferenceCountUtil.release(packet);
                promise.setFailure(new IOException("once"));
                context.pipeline().remove(this);
            }
        });
        byte[] content = DatagramTrial.content(500_000, 500_000);
        assertThatThrownBy(sender.send(Unpooled.wrappedBuffer(content))::join).hasRootCauseMessage("once");
        Arrays.fill(content, (byte) 0);
        net.expect(500_000);
    }

    @Test
    void aHandlerMayTakeALockThatASendingThreadHolds() throws Exception {
        DatagramSender sender =
                net.connect(new DatagramSender(Loopback.onOnePath(4).build()), 1);
        Object lock = new Object();
        intercept(net.sources.getFirst(), (_, write) -> {
            synchronized (lock) {
                write.run();
            }
        });
        List<CompletableFuture<Void>> results = new ArrayList<>();
        for (int sent = 0; sent < 30; sent++) {
            synchronized (lock) {
                results.add(sender.send(net.message(300_000)));
            }
        }
        results.forEach(result -> assertThat(result).succeedsWithin(Duration.ofSeconds(60)));
    }

    @Test
    @DisabledOnOs(
            value = OS.WINDOWS,
            disabledReason = "under Wine no refusal comes back, and Windows itself is untried")
    void singlePacketsToARefusingPortAllGetAVerdict() throws InterruptedException {
        DatagramSender sender = net.connect(
                new DatagramSender(
                        Loopback.onOnePath(4).shrinkShortMessages(true).build()),
                1);
        net.sinks.getFirst().close().sync();
        Thread.sleep(100);
        Stream.generate(() -> sender.send(net.message(20))).limit(10).toList().stream()
                .skip(1)
                .forEach(result -> assertThat(result)
                        .failsWithin(Duration.ofSeconds(20))
                        .withThrowableThat()
                        .withCauseInstanceOf(IOException.class));
    }

    @Test
    void whatWasSentWithNoPaceGoesOutBeforeAClose() throws InterruptedException {
        DatagramSender sender = net.connect(new DatagramSender(Loopback.usual().build()), 4);
        net.sources.forEach(source ->
                intercept(source, (context, write) -> context.executor().schedule(write, 5, TimeUnit.MILLISECONDS)));
        CompletableFuture<Void> result = sender.send(net.message(3_000_000));
        net.sources.forEach(Channel::close);
        assertThat(result).succeedsWithin(Duration.ofSeconds(60));
        for (Channel source : net.sources) {
            assertThat(source.closeFuture().await(20, TimeUnit.SECONDS)).isTrue();
        }
    }
}
