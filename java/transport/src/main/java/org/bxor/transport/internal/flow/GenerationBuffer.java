package org.bxor.transport.internal.flow;

import io.netty.buffer.ByteBuf;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.stream.LongStream;
import org.bxor.transport.internal.link.NodeLoop;
import org.bxor.transport.internal.wire.Frame;

/** Packets of one generation, end to end in one pooled buffer. */
public record GenerationBuffer(Frame frame, int packetSize, ByteBuf packets) {
    private static final int LINE = 64;

    /** A readable buffer of exactly this size. Whole lines are asked of the pool, which keeps its buffers aligned. */
    public static ByteBuf allocate(int size) {
        return NodeLoop.ALLOCATOR.directBuffer((size + LINE - 1) & -LINE).slice(0, size);
    }

    public static MemorySegment segmentOf(ByteBuf buffer) {
        return MemorySegment.ofBuffer(buffer.nioBuffer(0, buffer.capacity()));
    }

    public MemorySegment segment() {
        return segmentOf(packets);
    }

    static List<MemorySegment> packetsOf(MemorySegment all, int size) {
        return LongStream.range(0, all.byteSize() / size)
                .mapToObj(row -> all.asSlice(row * size, size))
                .toList();
    }
}
