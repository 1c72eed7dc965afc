package org.bxor.benchmarks.matrices;

import java.util.Optional;
import org.bxor.BalancedCode;
import org.bxor.BitMatrix;
import org.bxor.internal.program.ProgramPlanner;
import org.bxor.internal.program.XorProgram;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/** The work that is done once for a code. */
@State(Scope.Thread)
public class MatrixBenchmark {
    @Param({"12", "64", "128", "1024"})
    public int packets;

    private BalancedCode code;
    private long seed;

    @Setup
    public void prepare() {
        code = BalancedCode.random(packets, 5, 1);
    }

    @Benchmark
    public BalancedCode draw() {
        return BalancedCode.random(packets, 5, seed++);
    }

    @Benchmark
    public Optional<BitMatrix> invert() {
        return code.decoding().inverse();
    }

    @Benchmark
    public XorProgram plan() {
        return ProgramPlanner.plan(code.encoding());
    }
}
