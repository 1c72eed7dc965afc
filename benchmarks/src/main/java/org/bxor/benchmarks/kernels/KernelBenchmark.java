package org.bxor.benchmarks.kernels;

import java.util.Locale;
import org.bxor.Codec;
import org.bxor.Kernel;
import org.bxor.benchmarks.harness.BufferShape;
import org.bxor.cli.kernel.Task;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One generation through a kernel or a peer. Each trial needs a JVM of its own, since it sets system properties. */
@State(Scope.Thread)
public class KernelBenchmark {
    /**
     * Also avx2, avx512 or neon; table, for the native kernel without generated code; and the peers copy, loop,
     * xor_gen, ec_encode_data and gf256.
     */
    @Param({"native", "vector", "scalar"})
    public String coder;

    @Param("12x1408")
    public String shape;

    @Param({"encode", "decode"})
    public String direction;

    private Contenders contenders;
    private Task task;

    @Setup
    public void prepare() throws Throwable {
        contenders = new Contenders(BufferShape.parse(shape), direction);
        task = switch (coder) {
            case "native", "vector", "scalar" -> warm(Kernel.valueOf(coder.toUpperCase(Locale.ROOT)));
            case "table" -> nativeWith("bxor.generate", "never");
            case "avx2", "avx512", "neon", "neon_eor3" -> nativeWith("bxor.isa", coder);
            default -> contenders.peer(coder);
        };
    }

    private Task nativeWith(String property, String value) {
        System.setProperty(property, value);
        return warm(Kernel.NATIVE);
    }

    private Task warm(Kernel kernel) {
        Codec codec = Codec.of(BufferShape.parse(shape).code(), kernel);
        codec.warmUp();
        return contenders.ours(codec);
    }

    @Benchmark
    public void code() throws Throwable {
        task.run();
    }

    @TearDown
    public void checkOutput() throws Throwable {
        contenders.check(coder, task);
    }
}
