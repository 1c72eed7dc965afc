package org.bxor.internal.share.format;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.bxor.internal.engine.CachedMultiplier;
import org.bxor.internal.io.BlockingIo;
import org.bxor.internal.io.WriteBehind;
import org.bxor.internal.kernel.Routine;
import org.jspecify.annotations.Nullable;

/** Writes some or all shares of a set: their headers, then one block of each at a time. The engine fills the frames in place. */
public final class BlockWriter implements Closeable {
    /** Room before each payload for the length field, and after it for the checksum. Payloads keep their alignment. */
    private static final int GAP = Routine.LINE;

    /** Where a share goes. A share may go to several places. */
    public record Output(int index, WritableByteChannel channel) {}

    /** One block of each output. Each has a view of its own, since they may be written at the same time. */
    private record Frames(ByteBuffer all, List<ByteBuffer> views, int pitch) {}

    private final Layout layout;
    private final byte[] commonHeader;
    private final List<Output> outputs;
    private final WriteBehind writes;
    private final @Nullable Frames[] frames;

    public BlockWriter(Layout layout, List<Output> outputs, @Nullable Executor executor) throws IOException {
        this.layout = layout;
        this.outputs = outputs;
        commonHeader = ShareHeader.common(layout);
        writes = new WriteBehind(executor, outputs.size());
        frames = new Frames[writes.buffers()];
        for (Output output : outputs) {
            BlockingIo.drain(output.channel, ShareHeader.toBytes(commonHeader, output.index), ShareHeader.BYTES);
        }
    }

    /** Takes a multiplier that leads from the given packets to those of each output in turn. */
    public void write(Block block, CachedMultiplier multiplier, List<PacketRange> packets) throws IOException {
        int payload = block.payloadBytes(layout);
        Frames filled = framesFor(writes.nextBuffer(), block);
        List<PacketRange> payloads = new ArrayList<>(outputs.size());
        for (int i = 0; i < outputs.size(); i++) {
            payloads.add(new PacketRange(filled.all, i * filled.pitch + Integer.BYTES, layout.phases()));
        }
        PacketRange.multiply(multiplier, packets, payloads, block.packetSize(layout));
        for (int i = 0; i < outputs.size(); i++) {
            Output output = outputs.get(i);
            ByteBuffer frame = filled.views.get(i);
            writes.submit(i, () -> {
                int digest = Block.digest(frame.clear().putInt(0, block.field()), 0, payload);
                frame.putInt(Integer.BYTES + payload, block.checksum(commonHeader, output.index, digest));
                BlockingIo.drain(output.channel, frame.limit(Layout.BLOCK_FRAME + payload));
            });
        }
    }

    private Frames framesFor(int buffer, Block block) {
        int pitch = block.payloadBytes(layout) + GAP;
        Frames known = frames[buffer];
        if (known != null && known.pitch >= pitch) {
            return known;
        }
        boolean isLongJob = frames.length > 1 && block.position() > 0 && !block.last();
        ByteBuffer all = BlockingIo.allocate(outputs.size() * pitch, isLongJob);
        List<ByteBuffer> views = new ArrayList<>(outputs.size());
        for (int i = 0; i < outputs.size(); i++) {
            views.add(all.slice(i * pitch, pitch));
        }
        Frames made = new Frames(all, views, pitch);
        frames[buffer] = made;
        return made;
    }

    /** Returns once all is written. */
    public void finish() throws IOException {
        writes.finish();
    }

    @Override
    public void close() throws IOException {
        writes.close();
    }
}
