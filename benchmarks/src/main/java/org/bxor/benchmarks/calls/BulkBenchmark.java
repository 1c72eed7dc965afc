package org.bxor.benchmarks.calls;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.bxor.Codec;
import org.bxor.benchmarks.harness.BufferShape;
import org.bxor.benchmarks.harness.OutputCheck;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Many generations in one call, on one thread or two. */
@State(Scope.Thread)
public class BulkBenchmark {
    static final BufferShape SHAPE = BufferShape.parse("64x1408");
    static final int GENERATIONS = 128;

    @Param({"1", "2"})
    public int threads;

    private Codec codec;
    private ExecutorService helper;
    private MemorySegment in;
    private MemorySegment out;

    @Setup
    public void prepare() {
        codec = Codec.of(SHAPE.code());
        codec.warmUp();
        helper = Executors.newSingleThreadExecutor();
        in = BufferShape.aligned(BufferShape.randomBytes(GENERATIONS * SHAPE.bytes()));
        out = Arena.ofAuto().allocate(in.byteSize(), 64);
    }

    @Benchmark
    public void encode() {
        codec.encode(in, out, SHAPE.size(), threads == 1 ? Runnable::run : helper);
    }

    @Benchmark
    public void copy() {
        out.copyFrom(in);
    }

    @TearDown
    public void checkOutput() {
        encode();
        helper.close();
        MemorySegment back = Arena.ofAuto().allocate(in.byteSize());
        codec.decode(out, back, SHAPE.size(), Runnable::run);
        OutputCheck.same(in, back, "the bulk call");
    }
}
