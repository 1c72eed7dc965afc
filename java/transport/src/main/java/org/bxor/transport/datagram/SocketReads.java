package org.bxor.transport.datagram;

import io.netty.buffer.AbstractByteBufAllocator;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelConfig;
import io.netty.channel.ChannelException;
import io.netty.channel.ChannelOption;
import io.netty.channel.FixedRecvByteBufAllocator;

/** Sets a channel up so that it loses no datagram to the way in which it reads. */
final class SocketReads {
    /** What Netty reads of a datagram unless it is told otherwise. It drops the rest in silence. */
    private static final int NETTY_DEFAULT_READ = 2048;

    private static final int LARGEST_DATAGRAM = 1 << 16;
    private static final int SOCKET_BUFFER_BYTES = 4 << 20;

    private SocketReads() {}

    /** Call it on the channel's event loop. */
    @SuppressWarnings("deprecation") // Netty has no other way to see the size that a channel has settled on.
    static void enlarge(Channel channel) {
        ChannelConfig config = channel.config();
        if (config.getRecvByteBufAllocator() instanceof FixedRecvByteBufAllocator reads
                && reads.newHandle().guess() == NETTY_DEFAULT_READ) {
            config.setRecvByteBufAllocator(
                    new FixedRecvByteBufAllocator(LARGEST_DATAGRAM).maxMessagesPerRead(reads.maxMessagesPerRead()));
            if (channel.unsafe().recvBufAllocHandle().guess() == NETTY_DEFAULT_READ) {
                config.setAllocator(new Enlarging(config.getAllocator()));
            }
        }
        try {
            Integer buffer = config.getOption(ChannelOption.SO_RCVBUF);
            if (buffer != null && buffer < SOCKET_BUFFER_BYTES) {
                config.setOption(ChannelOption.SO_RCVBUF, SOCKET_BUFFER_BYTES);
            }
        } catch (ChannelException refused) {
            // Linux gives what it allows. Other systems refuse more than that, and the socket keeps its size.
        }
    }

    /** A channel keeps the size of its first read permanently. But it fills whatever buffer it gets, and asks for its allocator each time. */
    private static final class Enlarging extends AbstractByteBufAllocator {
        private final ByteBufAllocator owners;

        Enlarging(ByteBufAllocator owners) {
            super(true);
            this.owners = owners;
        }

        private static int enlarged(int capacity, int maxCapacity) {
            return capacity == NETTY_DEFAULT_READ ? Math.min(LARGEST_DATAGRAM, maxCapacity) : capacity;
        }

        @Override
        public ByteBuf buffer() {
            return owners.buffer();
        }

        @Override
        public ByteBuf buffer(int capacity) {
            return owners.buffer(capacity);
        }

        @Override
        public ByteBuf buffer(int capacity, int maxCapacity) {
            return owners.buffer(capacity, maxCapacity);
        }

        @Override
        protected ByteBuf newHeapBuffer(int capacity, int maxCapacity) {
            return owners.heapBuffer(enlarged(capacity, maxCapacity), maxCapacity);
        }

        @Override
        protected ByteBuf newDirectBuffer(int capacity, int maxCapacity) {
            return owners.directBuffer(enlarged(capacity, maxCapacity), maxCapacity);
        }

        @Override
        public boolean isDirectBufferPooled() {
            return owners.isDirectBufferPooled();
        }
    }
}
