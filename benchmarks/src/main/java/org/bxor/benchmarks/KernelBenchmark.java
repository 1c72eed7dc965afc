package org.bxor.benchmarks;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.bxor.BalancedCode;
import org.bxor.Codec;
import org.bxor.Kernel;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** One generation through each kernel. */
@State(Scope.Thread)
public class KernelBenchmark {
    @Param({"NATIVE", "VECTOR", "SCALAR"})
    public Kernel kernel;

    private Codec codec;
    private MemorySegment in;
    private MemorySegment out;

    @Setup
    public void prepare() {
        codec = Codec.of(BalancedCode.random(12, 5, 1), kernel);
        in = Arena.ofAuto().allocate(12 * 1408, 64);
        out = Arena.ofAuto().allocate(12 * 1408, 64);
    }

    @Benchmark
    public void encode() {
        codec.encode(in, out);
    }

    @Benchmark
    public void decode() {
        codec.decode(in, out);
    }
}
