package org.bxor.internal.share.format;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.LongConsumer;
import org.bxor.Kernel;
import org.bxor.Mode;
import org.bxor.internal.engine.CachedMultiplier;
import org.bxor.internal.io.BlockingIo;
import org.bxor.internal.matrix.MatrixRows;
import org.bxor.internal.seal.Seal;
import org.bxor.share.ShareSet;
import org.bxor.share.SplitResult;
import org.jspecify.annotations.Nullable;

/** Seals and codes content into the shares of a new set. Thread-safe. */
public final class BlockEncoder {
    /** Buffers start at this size and grow, so that a small object costs little. */
    private static final int FIRST_READ = 8 << 10;

    private final Mode mode;
    private final ShareCode code;
    private final CachedMultiplier multiplier;
    private final byte[] bitmaps;

    public BlockEncoder(Mode mode, ShareCode code, Kernel kernel) {
        this.mode = mode;
        this.code = code;
        multiplier = new CachedMultiplier(code.stages(), kernel);
        bitmaps = MatrixRows.bitmaps(code.encoding());
    }

    public SplitResult split(
            ReadableByteChannel input,
            byte[] storedName,
            List<? extends WritableByteChannel> channels,
            @Nullable Executor writers,
            LongConsumer progress)
            throws IOException {
        SecureRandom random = new SecureRandom();
        byte[] id = new byte[Layout.ID_BYTES];
        random.nextBytes(id);
        ShareSet set = new ShareSet(HexFormat.of().formatHex(id), mode, code.need(), code.shares());
        Layout layout = new Layout(set, code.phases(), code.fieldBits(), Layout.usualPacketSize(code.phases()));
        List<BlockWriter.Output> outputs = new ArrayList<>();
        channels.forEach(channel -> outputs.add(new BlockWriter.Output(outputs.size(), channel)));
        long sizeBefore = BlockingIo.sizeOf(input);
        try (BlockWriter writer = new BlockWriter(layout, outputs, writers)) {
            Block block = Preamble.BLOCK;
            // Content is sealed where it was read, which keeps more of a generation in the caches.
            byte[] source = new byte[Math.max(FIRST_READ, layout.packets() * block.packetSize(layout))];
            Seal seal = new Preamble(layout).write(bitmaps, storedName, random, source);

            long total = 0;
            while (true) {
                writer.write(block, multiplier, List.of(new PacketRange(ByteBuffer.wrap(source), 0, layout.packets())));
                progress.accept(total);
                if (block.last()) {
                    writer.finish();
                    return new SplitResult(set, total, List.of());
                }
                int length = BlockingIo.fill(input, source, Math.min(source.length, layout.capacity()));
                while (length == source.length && length < layout.capacity()) {
                    source = Arrays.copyOf(source, Math.min(4 * length, layout.packets() * layout.packetSize()));
                    ByteBuffer rest =
                            ByteBuffer.wrap(source, length, Math.min(source.length, layout.capacity()) - length);
                    BlockingIo.fill(input, rest);
                    length = rest.position();
                }
                block = new Block(block.position() + 1, length, length < layout.capacity());
                if (block.last() && BlockingIo.sizeOf(input) < sizeBefore) {
                    throw new IOException("the input was cut short while it was being read");
                }
                int padded = layout.packets() * block.packetSize(layout);
                source = source.length < padded ? Arrays.copyOf(source, padded) : source;
                seal.close(block.position(), block.last(), source, length, source);
                Arrays.fill(source, length + Seal.tagBytes(mode), padded, (byte) 0);
                total += length;
            }
        }
    }
}
