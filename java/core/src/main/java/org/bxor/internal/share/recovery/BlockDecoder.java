package org.bxor.internal.share.recovery;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.bxor.Kernel;
import org.bxor.internal.engine.CachedMultiplier;
import org.bxor.internal.seal.Seal;
import org.bxor.internal.share.format.Block;
import org.bxor.internal.share.format.BlockWriter;
import org.bxor.internal.share.format.DecoderCache;
import org.bxor.internal.share.format.Layout;
import org.bxor.internal.share.format.PacketRange;
import org.bxor.internal.share.format.Preamble;
import org.jspecify.annotations.Nullable;

/** Decodes one position from a choice of shares, and works out what the other shares should then hold. */
final class BlockDecoder {
    /** Smaller payloads are sooner copied together than listed for the engine. */
    private static final int WORTH_LISTING = 4096;

    private final Layout layout;
    private final DecoderCache decoders;
    private byte[] source = {};
    private byte[] content = {};
    private ByteBuffer genuine = ByteBuffer.allocate(0);
    private ByteBuffer gathered = ByteBuffer.allocate(0);
    private byte[] bitmaps = {};
    private @Nullable Seal seal;

    BlockDecoder(Layout layout, Kernel kernel) {
        this.layout = layout;
        decoders = new DecoderCache(layout, kernel);
    }

    /** The authenticated content of the last block decoded. */
    byte[] content() {
        return content;
    }

    /** Decodes the next block into an array that is no longer in use, or into a new one if that is too small. */
    void setContent(byte[] free) {
        content = free;
    }

    /** Takes readers of as many different shares as are needed, in order, and tells whether their chunk is genuine. */
    boolean decode(List<ShareReader> chosen) {
        Block block = requireNonNull(chosen.get(0).block());
        int generation = block.payloadBytes(layout) * chosen.size();
        source = source.length < generation ? new byte[generation] : source;
        content = content.length < block.length() ? new byte[block.length()] : content;
        List<Integer> shares = indexesOf(chosen);
        List<PacketRange> packets = payloadsOf(chosen);
        List<PacketRange> out = List.of(new PacketRange(ByteBuffer.wrap(source), 0, layout.packets()));
        Preamble preamble = block.position() == 0 ? new Preamble(layout) : null;
        if (preamble != null) {
            List<Integer> first = IntStream.range(0, chosen.size()).boxed().toList();
            PacketRange.multiply(decoders.toShares(shares, first), packets, out, block.packetSize(layout));
            bitmaps = preamble.bitmapsIn(source);
        }
        Optional<CachedMultiplier> toSource = decoders.toSource(shares, bitmaps);
        if (toSource.isEmpty()) {
            return false;
        }
        PacketRange.multiply(toSource.get(), packets, out, block.packetSize(layout));
        if (preamble == null) {
            return opens(block, source, generation);
        }
        seal = preamble.sealOf(bitmaps, source);
        byte[] chunk = preamble.chunkOf(source);
        return opens(block, chunk, chunk.length);
    }

    private boolean opens(Block block, byte[] chunk, int chunkBytes) {
        // The tag does not cover the padding, and a repair would copy a change in it.
        for (int i = block.length() + Seal.tagBytes(layout.set().mode()); i < chunkBytes; i++) {
            if (chunk[i] != 0) {
                return false;
            }
        }
        return requireNonNull(seal).open(block.position(), block.last(), chunk, block.length(), content);
    }

    /** The readers whose blocks are not what the chosen ones say they should be. */
    List<ShareReader> disagreeing(List<ShareReader> chosen, List<ShareReader> all) {
        List<ShareReader> others = new ArrayList<>(all);
        others.removeAll(chosen);
        if (others.isEmpty()) {
            return others;
        }
        Block block = requireNonNull(chosen.get(0).block());
        List<Integer> targets = List.copyOf(new TreeSet<>(indexesOf(others)));
        int payload = block.payloadBytes(layout);
        if (genuine.capacity() < payload * targets.size()) {
            genuine = ByteBuffer.allocate(payload * targets.size());
        }
        PacketRange.multiply(
                decoders.toShares(indexesOf(chosen), targets),
                payloadsOf(chosen),
                List.of(new PacketRange(genuine, 0, targets.size() * layout.phases())),
                block.packetSize(layout));
        others.removeIf(reader -> reader.holds(
                block, new PacketRange(genuine, targets.indexOf(reader.index()) * payload, layout.phases())));
        return others;
    }

    /** Writes the block of each target, as the chosen readers give it. */
    void spread(List<ShareReader> chosen, List<Integer> targets, BlockWriter writer) throws IOException {
        writer.write(
                requireNonNull(chosen.get(0).block()),
                decoders.toShares(indexesOf(chosen), targets),
                payloadsOf(chosen));
    }

    private static List<Integer> indexesOf(List<ShareReader> readers) {
        return readers.stream().map(ShareReader::index).toList();
    }

    private List<PacketRange> payloadsOf(List<ShareReader> readers) {
        int payload = requireNonNull(readers.get(0).block()).payloadBytes(layout);
        if (payload >= WORTH_LISTING) {
            return readers.stream().map(ShareReader::payload).toList();
        }
        if (gathered.capacity() < (long) payload * readers.size()) {
            gathered = ByteBuffer.allocate(payload * readers.size());
        }
        for (int i = 0; i < readers.size(); i++) {
            PacketRange run = readers.get(i).payload();
            gathered.put(i * payload, run.bytes(), run.offset(), payload);
        }
        return List.of(new PacketRange(gathered, 0, layout.packets()));
    }
}
