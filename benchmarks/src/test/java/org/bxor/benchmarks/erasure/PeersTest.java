package org.bxor.benchmarks.erasure;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.backblaze.erasure.ReedSolomon;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;
import org.apache.hadoop.io.erasurecode.rawcoder.RSRawDecoder;
import org.apache.hadoop.io.erasurecode.rawcoder.RSRawEncoder;
import org.bxor.Kernel;
import org.bxor.cli.kernel.Isal;
import org.bxor.erasure.ErasureCodec;
import org.bxor.erasure.Parity;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;

/** bxor and each real peer rebuild from the other's parity. */
@ParameterizedClass
@CsvSource({"1, 1", "3, 2", "6, 3", "10, 4", "17, 3", "20, 8", "200, 55"})
class PeersTest {
    private static final int LENGTH = 1401;

    @Parameter(0)
    int data;

    @Parameter(1)
    int parity;

    private interface Step {
        void run(byte[][] shards) throws IOException;
    }

    private boolean[] present() {
        boolean[] present = new boolean[data + parity];
        Arrays.fill(present, parity, present.length, true);
        return present;
    }

    /** The first m shards are lost. */
    private void cross(Step encoder, Step decoder) throws IOException {
        byte[][] shards = new byte[data + parity][LENGTH];
        Random random = new Random(data);
        Stream.of(shards).forEach(random::nextBytes);
        encoder.run(shards);
        byte[][] damaged = shards.clone();
        Arrays.setAll(damaged, shard -> shard < parity ? new byte[LENGTH] : shards[shard]);
        decoder.run(damaged);
        assertThat(Arrays.deepEquals(damaged, shards)).isTrue();
    }

    private void crossBothWays(Parity kind, Step encoder, Step decoder) throws IOException {
        for (Kernel kernel :
                Stream.of(Kernel.values()).filter(Kernel::isAvailable).toList()) {
            ErasureCodec codec = ErasureCodec.of(kind, data, parity, kernel);
            cross(codec::encode, decoder);
            cross(encoder, shards -> codec.reconstruct(shards, present()));
        }
    }

    @Test
    void backblaze() throws IOException {
        ReedSolomon peer = ReedSolomon.create(data, parity);
        crossBothWays(
                Parity.VANDERMONDE,
                shards -> peer.encodeParity(shards, 0, LENGTH),
                shards -> peer.decodeMissing(shards, present(), 0, LENGTH));
    }

    @Test
    void hadoop() throws IOException {
        ErasureCoderOptions options = new ErasureCoderOptions(data, parity);
        crossBothWays(
                Parity.CAUCHY,
                shards -> new RSRawEncoder(options)
                        .encode(Arrays.copyOf(shards, data), Arrays.copyOfRange(shards, data, shards.length)),
                shards -> {
                    byte[][] inputs = shards.clone();
                    Arrays.fill(inputs, 0, parity, null);
                    new RSRawDecoder(options)
                            .decode(inputs, IntStream.range(0, parity).toArray(), Arrays.copyOf(shards, parity));
                });
    }

    @Test
    void isal() throws IOException {
        assumeTrue(Isal.isInstalled());
        byte[] decoding = Arrays.copyOf(Isal.inverse(Isal.cauchy(data + parity, data, parity), data), parity * data);
        crossBothWays(
                Parity.CAUCHY,
                shards -> multiply(Isal.cauchy(data + parity, data, data), shards, 0, data),
                shards -> multiply(decoding, shards, parity, 0));
    }

    private void multiply(byte[] coefficients, byte[][] shards, int sources, int targets) {
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment in = arena.allocate((long) data * LENGTH);
            MemorySegment out = arena.allocate((long) parity * LENGTH);
            for (int i = 0; i < data; i++) {
                MemorySegment.copy(shards[sources + i], 0, in, JAVA_BYTE, (long) i * LENGTH, LENGTH);
            }
            Isal.multiply(coefficients, in, out, LENGTH).run();
            for (int i = 0; i < parity; i++) {
                MemorySegment.copy(out, JAVA_BYTE, (long) i * LENGTH, shards[targets + i], 0, LENGTH);
            }
        }
    }
}
