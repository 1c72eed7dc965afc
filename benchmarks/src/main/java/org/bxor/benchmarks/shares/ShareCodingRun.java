package org.bxor.benchmarks.shares;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.io.erasurecode.rawcoder.RSRawErasureCoderFactory;
import org.bxor.BitMatrix;
import org.bxor.Kernel;
import org.bxor.Mode;
import org.bxor.benchmarks.harness.BufferShape;
import org.bxor.benchmarks.harness.OutputCheck;
import org.bxor.benchmarks.harness.Readings;
import org.bxor.benchmarks.harness.Timing;
import org.bxor.benchmarks.peers.HadoopStripe;
import org.bxor.cli.contest.Isal;
import org.bxor.cli.contest.Task;
import org.bxor.internal.engine.CachedMultiplier;
import org.bxor.internal.matrix.CauchySolver;
import org.bxor.internal.share.format.Layout;
import org.bxor.internal.share.format.ShareCode;

/** One block of 3-of-5 plain shares in memory: encoding, and decoding from the last three. No checksums on any side. */
public final class ShareCodingRun {
    private ShareCodingRun() {}

    public static void main(String[] args) {
        ShareCode code = ShareCode.draw(Mode.PLAIN, 3, 5, 0);
        int size = Layout.usualPacketSize(code.phases());
        int block = code.phases() * size;
        // On the heap, as in Splitter and in Hadoop. ISA-L needs native memory.
        MemorySegment source = MemorySegment.ofArray(BufferShape.randomBytes(3 * block));
        MemorySegment shares = MemorySegment.ofArray(new byte[5 * block]);
        MemorySegment decoded = MemorySegment.ofArray(new byte[3 * block]);
        BitMatrix toFirst =
                CauchySolver.inBits(code.fieldBits(), new int[] {2, 3, 4}, new int[] {0, 1, 2}, code.phases());
        CachedMultiplier encoder = new CachedMultiplier(code.stages(), Kernel.fastest());
        CachedMultiplier decoder =
                new CachedMultiplier(List.of(toFirst, code.encoding().inverse().orElseThrow()), Kernel.fastest());
        HadoopStripe hadoop = new HadoopStripe(new RSRawErasureCoderFactory(), 3, 2, block, ByteBuffer::allocate);
        Map<String, Task> encoders = new HashMap<>(Map.of("Hadoop", hadoop::encode));
        Map<String, Task> decoders = new HashMap<>(Map.of("Hadoop", hadoop::decode));
        encoders.put("bxor", () -> encoder.apply(source, 0, shares, 0, size));
        decoders.put("bxor", () -> decoder.apply(shares, 2L * block, decoded, 0, size));
        MemorySegment[] stripe = BufferShape.shards(5, block);
        if (Isal.isInstalled()) {
            encoders.put("ISA-L", Isal.encoder(stripe, 3)::run);
            decoders.put("ISA-L", Isal.decoder(stripe, 3, 2)::run);
        }
        Stream.concat(encoders.values().stream(), decoders.values().stream()).forEach(task -> Timing.warm(task, 1));
        Readings.print("encode", Timing.gigabytesPerSecond(3L * block, encoders));
        if (Isal.isInstalled()) {
            stripe[0].fill((byte) 0);
        }
        Readings.print("decode", Timing.gigabytesPerSecond(3L * block, decoders));
        OutputCheck.same(source, decoded, "bxor");
        OutputCheck.same(BufferShape.shards(1, block)[0], stripe[0], "ISA-L");
        hadoop.check();
    }
}
