package org.bxor.transport.datagram;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.FixedRecvByteBufAllocator;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DatagramPacket;
import org.bxor.packet.PacketDecoder;
import org.bxor.packet.PacketOptions;
import org.bxor.packet.Receipt;
import org.jspecify.annotations.Nullable;

/**
 * Decodes the datagrams of all the channels that it is added to. Each message goes on as a {@link ReceivedMessage}, down
 * the pipeline of the channel whose packet completed it. Bad packets are counted and go no further. Thread-safe.
 */
@ChannelHandler.Sharable
public final class DatagramReceiver extends SimpleChannelInboundHandler<DatagramPacket> {
    /** What Netty reads of a datagram unless it is told otherwise. It drops the rest in silence. */
    private static final int NETTY_DEFAULT_READ = 2048;

    private static final int LARGEST_DATAGRAM = 1 << 16;

    private final PacketDecoder decoder;
    private ByteBufAllocator allocator = ByteBufAllocator.DEFAULT;
    private @Nullable ReceivedMessage completed;

    /** Makes a receiver that follows every stream, unless the options name one. */
    public DatagramReceiver(PacketOptions options) {
        decoder = PacketDecoder.of(
                options,
                (stream, number, message) -> completed = new ReceivedMessage(
                        stream, number, allocator.buffer(message.remaining()).writeBytes(message)));
    }

    /** Has a channel read whole datagrams, unless its owner has chosen a size. */
    @Override
    public void handlerAdded(ChannelHandlerContext context) {
        ChannelConfig config = context.channel().config();
        if (config.getRecvByteBufAllocator() instanceof FixedRecvByteBufAllocator reads
                && reads.newHandle().guess() == NETTY_DEFAULT_READ) {
            config.setRecvByteBufAllocator(
                    new FixedRecvByteBufAllocator(LARGEST_DATAGRAM).maxMessagesPerRead(reads.maxMessagesPerRead()));
        }
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, DatagramPacket datagram) {
        ReceivedMessage message = decode(datagram.content(), context.alloc());
        if (message != null) {
            context.fireChannelRead(message);
        }
    }

    private synchronized @Nullable ReceivedMessage decode(ByteBuf packet, ByteBufAllocator channelAllocator) {
        allocator = channelAllocator;
        decoder.accept(
                packet.nioBufferCount() == 1
                        ? packet.internalNioBuffer(packet.readerIndex(), packet.readableBytes())
                        : packet.nioBuffer());
        ReceivedMessage message = completed;
        completed = null;
        return message;
    }

    /** Returns how many packets have had the given receipt. */
    public synchronized long count(Receipt receipt) {
        return decoder.count(receipt);
    }

    /** Returns how many unfinished messages were dropped. */
    public synchronized long droppedMessages() {
        return decoder.droppedMessages();
    }
}
