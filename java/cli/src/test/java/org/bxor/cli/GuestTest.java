package org.bxor.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.bxor.BalancedCode;
import org.bxor.Codec;
import org.bxor.Kernel;
import org.bxor.Mode;
import org.bxor.packet.PacketEncoder;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The library is a guest in its host's JVM. */
@Tag("slow")
class GuestTest {
    /** Compiling at once, and inlining as far as the JIT can, makes the worst case the usual one. */
    @ParameterizedTest
    @ValueSource(strings = {"-XX:+UseSerialGC", "-XX:+UseG1GC"})
    void aSafepointComesBeforeALoopOfNativeCallsEnds(String collector) throws Exception {
        assumeTrue(Kernel.NATIVE.isAvailable());
        List<String> flags = List.of(
                Child.NATIVE_ACCESS,
                "-Xbatch",
                "-XX:-UseSerialGC",
                collector,
                "-XX:CompileCommand=quiet",
                "-XX:CompileCommand=inline,org.bxor.cli.SafepointScenario::*",
                "-XX:InlineSmallCode=100000");
        assertThat(Child.finish(Child.java(flags, SafepointScenario.class.getName(), "loops"))
                        .succeeded()
                        .out()
                        .lines())
                .hasSizeGreaterThan(13)
                .allMatch(line -> line.endsWith(": yielded"));
    }

    @Test
    void aSafepointComesBeforeOneLongCallEnds() throws Exception {
        assumeTrue(Kernel.NATIVE.isAvailable());
        assertThat(Child.finish(Child.java(List.of(Child.NATIVE_ACCESS), SafepointScenario.class.getName(), "long"))
                        .succeeded()
                        .out()
                        .lines())
                .hasSize(4)
                .allMatch(line -> line.endsWith(": yielded"));
    }

    @ParameterizedTest
    @CsvSource({
        "-XX:-EnableVectorSupport, -XX:-EnableVectorSupport",
        "-XX:DisableIntrinsic=_VectorBinaryOp, has not made a vector loop fast"
    })
    void aWarmUpThatCannotSucceedEndsAndSaysWhy(String flag, String reason) throws Exception {
        assumeTrue(Kernel.VECTOR.isAvailable());
        List<String> flags = List.of(
                "--add-modules=jdk.incubator.vector",
                "-XX:+UnlockExperimentalVMOptions",
                "-XX:+UnlockDiagnosticVMOptions",
                flag);
        assertThat(Child.finish(Child.java(flags, WarmUp.class.getName()))
                        .succeeded()
                        .err())
                .containsOnlyOnce(reason);
    }

    public static final class WarmUp {
        private WarmUp() {}

        public static void main(String[] args) {
            Codec.of(BalancedCode.forPaths(3), Kernel.VECTOR).warmUp();
        }
    }

    @Test
    void theCipherIsWarmedOffTheCallersThread() throws Exception {
        assertThat(Child.finish(Child.java(List.of(Child.NATIVE_ACCESS), Sealing.class.getName()))
                        .succeeded()
                        .out()
                        .lines())
                .containsExactly("bxor-tuner");
    }

    /** Prints the threads that ask for a cipher from within the warm-up. */
    public static final class Sealing extends java.security.Provider {
        private static final CompletableFuture<String> WARMER = new CompletableFuture<>();

        private Sealing() {
            super("watcher", "1", "offers nothing");
        }

        @Override
        public Service getService(String type, String algorithm) {
            if (Stream.of(new Throwable().getStackTrace())
                    .anyMatch(frame -> frame.getClassName().endsWith("AesWarmUp"))) {
                WARMER.complete(Thread.currentThread().getName());
            }
            return null;
        }

        public static void main(String[] args) {
            java.security.Security.insertProviderAt(new Sealing(), 1);
            PacketEncoder encoder = PacketEncoder.builder(Codec.of(BalancedCode.forPaths(3)))
                    .mode(Mode.AES_256_GCM)
                    .build();
            for (int i = 0; i < 50; i++) {
                var _ = encoder.encode(new byte[100_000]);
            }
            System.out.println(WARMER.join());
        }
    }

    @Test
    void anExceptionFromTheCoreHasLineNumbers() {
        assertThat(catchThrowable(() -> BalancedCode.forPaths(-1))
                        .getStackTrace()[0]
                        .getLineNumber())
                .isPositive();
    }
}
