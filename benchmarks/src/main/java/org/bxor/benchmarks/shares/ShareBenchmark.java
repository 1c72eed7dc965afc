package org.bxor.benchmarks.shares;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.io.erasurecode.rawcoder.RSRawErasureCoderFactory;
import org.bxor.BitMatrix;
import org.bxor.Kernel;
import org.bxor.Mode;
import org.bxor.benchmarks.harness.BufferShape;
import org.bxor.benchmarks.harness.OutputCheck;
import org.bxor.benchmarks.peers.HadoopStripe;
import org.bxor.cli.kernel.Isal;
import org.bxor.cli.kernel.Task;
import org.bxor.internal.engine.Engine;
import org.bxor.internal.matrix.CauchySolver;
import org.bxor.internal.share.format.Layout;
import org.bxor.internal.share.format.ShareCode;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One block of 3-of-5 plain shares in memory: encoding, and decoding from the last three. No checksums on any side. */
@State(Scope.Thread)
public class ShareBenchmark {
    private static final ShareCode CODE = ShareCode.draw(Mode.PLAIN, 3, 5, 0);
    static final int BLOCK = CODE.phases() * Layout.usualPacketSize(CODE.phases());

    @Param({"bxor", "hadoop", "isal"})
    public String coder;

    private Task encode;
    private Task decode;
    private Task check;

    @Setup
    public void prepare() throws Throwable {
        // On the heap, as in Splitter and in Hadoop. ISA-L needs native memory.
        boolean onHeap = !coder.equals("isal");
        MemorySegment source = new BufferShape(3, BLOCK, 0, onHeap).generation();
        MemorySegment shares = new BufferShape(5, BLOCK, 0, onHeap).generation();
        MemorySegment decoded =
                new BufferShape(3, BLOCK, 0, onHeap).generation().fill((byte) 0);
        check = () -> OutputCheck.same(source, decoded, coder);
        if (coder.equals("bxor")) {
            Engine encoder = new Engine(CODE.stages(), Kernel.fastest());
            BitMatrix toFirstShares =
                    CauchySolver.inBits(CODE.fieldBits(), new int[] {2, 3, 4}, new int[] {0, 1, 2}, CODE.phases());
            Engine decoder =
                    new Engine(List.of(toFirstShares, CODE.encoding().inverse().orElseThrow()), Kernel.fastest());
            int size = BLOCK / CODE.phases();
            encoder.warmUp();
            decoder.warmUp();
            encode = () -> encoder.apply(source, 0, shares, 0, size);
            decode = () -> decoder.apply(shares, 2L * BLOCK, decoded, 0, size);
        } else if (coder.equals("hadoop")) {
            HadoopStripe hadoop = new HadoopStripe(new RSRawErasureCoderFactory(), 3, 2, BLOCK, ByteBuffer::allocate);
            encode = hadoop::encode;
            decode = hadoop::decode;
            check = hadoop::check;
        } else {
            // Its first shares are the source itself, so it computes two units each way.
            MemorySegment.copy(source, 2L * BLOCK, shares, 2L * BLOCK, BLOCK);
            MemorySegment.copy(source, 2L * BLOCK, decoded, 2L * BLOCK, BLOCK);
            encode = Isal.multiply(Isal.cauchy(5, 3, 3), source, shares.asSlice(3L * BLOCK), BLOCK)::run;
            decode = Isal.multiply(
                            Arrays.copyOf(Isal.inverse(Isal.cauchy(5, 3, 2), 3), 6),
                            shares.asSlice(2L * BLOCK),
                            decoded,
                            BLOCK)::run;
        }
        encode.run();
    }

    @Benchmark
    public void encode() throws Throwable {
        encode.run();
    }

    @Benchmark
    public void decode() throws Throwable {
        decode.run();
    }

    @TearDown
    public void checkOutput() throws Throwable {
        decode.run();
        check.run();
    }
}
