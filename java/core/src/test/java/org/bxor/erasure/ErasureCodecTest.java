package org.bxor.erasure;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.bxor.erasure.Shards.allBut;
import static org.bxor.erasure.Shards.assertEncodes;
import static org.bxor.erasure.Shards.assertRebuilds;
import static org.bxor.erasure.Shards.copy;
import static org.bxor.erasure.Shards.spoilt;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bxor.Golden;
import org.bxor.Kernel;
import org.bxor.Plain;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ErasureCodecTest {
    static List<Kernel> kernels() {
        return Stream.of(Kernel.values()).filter(Kernel::isAvailable).toList();
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void everyLossOfEveryCodeUpToTwelveShardsIsRebuiltAtEachBoundary(Kernel kernel) {
        for (int shards = 2; shards <= 12; shards++) {
            for (int data = 1; data < shards; data++) {
                PlainErasure plain = new PlainErasure(data, shards - data);
                ErasureCodec codec = ErasureCodec.of(Parity.INTERLEAVED, data, shards - data, kernel);
                int group = plain.groupBytes();
                List<byte[][]> samples = IntStream.of(0, 1, 63, 65, group - 1, group, group + 1, 2 * group + 9)
                        .mapToObj(length -> plain.shards(length, length))
                        .toList();
                samples.forEach(right -> assertEncodes(codec, right));
                for (int mask = 0; mask < 1 << shards; mask++) {
                    boolean[] present = allBut(
                            shards, BitSet.valueOf(new long[] {mask}).stream().toArray());
                    if (Integer.bitCount(mask) <= shards - data) {
                        samples.forEach(right -> assertRebuilds(codec, right, present));
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "10, 4",
        "12, 4",
        "13, 4",
        "17, 3",
        "29, 11",
        "255, 1",
        "1, 255",
        "2, 254",
        "254, 2",
        "200, 56",
        "128, 128"
    })
    void seededLossesOfLargeCodesAreRebuilt(int data, int parity) {
        byte[][] right = new PlainErasure(data, parity).shards(data * parity > 1000 ? 515 : 4099 + 512, data);
        Random random = new Random(data);
        for (Kernel kernel : kernels()) {
            ErasureCodec codec = ErasureCodec.of(Parity.INTERLEAVED, data, parity, kernel);
            assertEncodes(codec, right);
            assertThat(codec.verify(right)).isTrue();
            for (int lost : new int[] {1, parity, 1 + random.nextInt(parity), parity}) {
                assertRebuilds(
                        codec,
                        right,
                        allBut(
                                right.length,
                                random.ints(0, right.length)
                                        .distinct()
                                        .limit(lost)
                                        .toArray()));
            }
        }
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void tunedCodeGivesTheSameBytesOnEveryKindOfBuffer(Kernel kernel, @TempDir Path folder) throws IOException {
        for (int data : new int[] {2, 10, 17}) {
            int parity = data == 2 ? 2 : 3;
            int length = 70_001;
            byte[][] right = new PlainErasure(data, parity).shards(length, 1);
            ErasureCodec codec = ErasureCodec.of(Parity.INTERLEAVED, data, parity, kernel);
            boolean[] present = allBut(right.length, 0, data);
            assertRebuilds(codec, right, present);
            codec.warmUp();
            assertEncodes(codec, right);
            try (Arena confined = Arena.ofConfined();
                    Arena shared = Arena.ofShared();
                    FileChannel file = FileChannel.open(
                            folder.resolve("mapped"),
                            StandardOpenOption.CREATE,
                            StandardOpenOption.READ,
                            StandardOpenOption.WRITE)) {
                for (int turn = 0; turn < 4; turn++) {
                    ByteBuffer[] buffers = new ByteBuffer[right.length];
                    byte[][] spoilt = spoilt(right, present);
                    for (int i = 0; i < buffers.length; i++) {
                        buffers[i] = switch ((i + turn) % 4) {
                            case 0 -> ByteBuffer.allocate(length + i);
                            case 1 -> confined.allocate(length + i).asByteBuffer();
                            case 2 -> shared.allocate(length + i).asByteBuffer();
                            default ->
                                file.map(FileChannel.MapMode.READ_WRITE, 2L * i * length, length + i, shared)
                                        .asByteBuffer();
                        };
                        buffers[i].position(i).put(i, spoilt[i]);
                        buffers[i] = present[i] ? buffers[i].asReadOnlyBuffer() : buffers[i];
                    }
                    MemorySegment[] segments =
                            Stream.of(buffers).map(MemorySegment::ofBuffer).toArray(MemorySegment[]::new);
                    assertThat(codec.verify(segments)).isFalse();
                    if (turn % 2 == 0) {
                        codec.reconstruct(buffers, present);
                    } else {
                        codec.reconstruct(segments, present);
                    }
                    assertThat(buffers)
                            .containsExactly(
                                    Stream.of(right).map(ByteBuffer::wrap).toArray(ByteBuffer[]::new));
                    assertThat(codec.verify(buffers)).isTrue();
                }
            }
            assertThat(present).isEqualTo(allBut(right.length, 0, data));
        }
    }

    @ParameterizedTest
    @CsvSource({"3, 1", "2, 2", "10, 4", "17, 3"})
    void everyKernelGivesTheParityThatIsOnFile(int data, int parity) {
        byte[] all = Golden.read("v1/parity." + data + "+" + parity + ".bin");
        int length = all.length / (data + parity);
        byte[][] right = new byte[data + parity][];
        Arrays.setAll(right, shard -> Arrays.copyOfRange(all, shard * length, (shard + 1) * length));
        for (Kernel kernel : kernels()) {
            assertEncodes(ErasureCodec.of(Parity.INTERLEAVED, data, parity, kernel), right);
            assertRebuilds(
                    ErasureCodec.of(Parity.INTERLEAVED, data, parity, kernel),
                    right,
                    allBut(right.length, IntStream.range(0, parity).toArray()));
        }
    }

    @Test
    void onlyTheWantedShardsAreRebuiltAndTheOtherMissingOnesMayBeNull() {
        byte[][] right = new PlainErasure(6, 3).shards(700, 1);
        ErasureCodec codec = ErasureCodec.of(Parity.INTERLEAVED, 6, 3);
        boolean[] present = allBut(9, 1, 4, 7);
        for (int target : new int[] {1, 7}) {
            byte[][] shards = spoilt(right, present);
            byte[][] expected = copy(shards);
            expected[target] = right[target];
            shards[4] = null;
            expected[4] = null;
            boolean[] wanted = new boolean[9];
            wanted[0] = true;
            wanted[target] = true;
            codec.reconstruct(shards, present, wanted);
            assertThat(shards).isDeepEqualTo(expected);
        }
    }

    @ParameterizedTest
    @CsvSource({"5, 1, 1", "2, 2, 128", "6, 3, 256", "17, 3, 512"})
    void aRangeAtTheGranularityIsCodedAlone(int data, int parity, int granularity) {
        ErasureCodec codec = ErasureCodec.of(Parity.INTERLEAVED, data, parity);
        assertThat(codec.granularity()).isEqualTo(granularity);
        int length = 5 * granularity + granularity / 3;
        byte[][] right = new PlainErasure(data, parity).shards(length, 1);
        boolean[] present = allBut(right.length, IntStream.range(0, parity).toArray());
        for (int[] range : new int[][] {{granularity, 2 * granularity}, {3 * granularity, length - 3 * granularity}}) {
            byte[][] shards = spoilt(right, present);
            byte[][] expected = copy(shards);
            for (int shard = 0; shard < parity; shard++) {
                System.arraycopy(right[shard], range[0], expected[shard], range[0], range[1]);
            }
            codec.reconstruct(shards, present, range[0], range[1]);
            assertThat(shards).isDeepEqualTo(expected);
            assertThat(codec.verify(shards, range[0], range[1])).isTrue();
            Arrays.fill(shards[data], range[0], range[0] + range[1], (byte) 0);
            codec.encode(shards, range[0], range[1]);
            assertThat(shards).isDeepEqualTo(expected);
        }
    }

    @ParameterizedTest
    @CsvSource({"4, 1, 100", "1, 3, 100", "10, 4, 40001", "17, 3, 17000", "2, 254, 1100", "6, 3, 0"})
    void anUpdateGivesTheParityOfTheNewData(int data, int parity, int length) {
        byte[][] right = new PlainErasure(data, parity).shards(length, 1);
        for (Kernel kernel : kernels()) {
            ErasureCodec codec = ErasureCodec.of(Parity.INTERLEAVED, data, parity, kernel);
            byte[][] old = copy(right);
            old[data - 1] = Plain.bytes(length, -1);
            codec.encode(old);
            codec.update(data - 1, old[data - 1], right[data - 1], Arrays.copyOfRange(old, data, old.length));
            assertThat(Arrays.copyOfRange(old, data, old.length))
                    .isDeepEqualTo(Arrays.copyOfRange(right, data, right.length));
        }
    }

    @Test
    void oneFlippedBitAnywhereFailsVerification() {
        ErasureCodec codec = ErasureCodec.of(Parity.INTERLEAVED, 4, 2);
        byte[][] shards = new PlainErasure(4, 2).shards(40_000, 1);
        for (byte[] shard : shards) {
            for (int at : new int[] {0, 16_383, 16_384, 39_935, 39_999}) {
                shard[at] ^= 0x10;
                assertThat(codec.verify(shards)).isFalse();
                shard[at] ^= 0x10;
            }
        }
        assertThat(codec.verify(shards)).isTrue();
    }

    @ParameterizedTest
    @MethodSource("kernels")
    void aBadCallNamesItsShardAndWritesNothing(Kernel kernel) {
        ErasureCodec codec = ErasureCodec.of(Parity.INTERLEAVED, 3, 3, kernel);
        MemorySegment closed;
        try (Arena arena = Arena.ofShared()) {
            closed = arena.allocate(300);
        }
        byte[] original = Plain.bytes(1800, 1);
        for (MemorySegment whole :
                List.of(MemorySegment.ofArray(new byte[1800]), Arena.ofAuto().allocate(1800))) {
            whole.copyFrom(MemorySegment.ofArray(original));
            // Shard 1 is rebuilt from 0, 2 and 3. Shards 4 and 5 stand by.
            BiConsumer<Integer, MemorySegment> with = (index, odd) -> {
                MemorySegment[] shards = new MemorySegment[6];
                Arrays.setAll(shards, i -> i == index ? odd : whole.asSlice(300L * i, 300));
                codec.reconstruct(shards, allBut(6, 1));
            };
            assertThatThrownBy(() -> with.accept(2, whole.asSlice(600, 299)))
                    .hasMessage("shard 0 and shard 2 differ in length: 300 and 299 bytes");
            assertThatThrownBy(() -> with.accept(1, whole.asSlice(300, 300).asReadOnly()))
                    .hasMessage("shard 1 is read-only");
            assertThatThrownBy(() -> with.accept(0, whole.asSlice(1, 300))).hasMessage("shard 1 overlaps shard 0");
            assertThatThrownBy(() -> with.accept(5, whole.asSlice(599, 300).asReadOnly()))
                    .hasMessage("shard 1 overlaps shard 5");
            assertThatThrownBy(() -> with.accept(4, whole.asSlice(599, 300))).hasMessage("shard 1 overlaps shard 4");
            assertThatThrownBy(() -> with.accept(4, null))
                    .isInstanceOf(NullPointerException.class)
                    .hasMessage("shard 4 is null");
            assertThatThrownBy(() -> with.accept(3, closed))
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContaining("shard 3");
            assertThat(whole.toArray(JAVA_BYTE)).isEqualTo(original);
        }
        byte[][] shards = new byte[6][10];
        assertThatThrownBy(() -> codec.reconstruct(shards, allBut(6, 0, 2, 3, 5)))
                .hasMessageContaining("2 are present, and 3 are needed; the missing are [0, 2, 3, 5]");
        assertThatThrownBy(() -> codec.reconstruct(shards, new boolean[5]))
                .hasMessageContaining("expected 6 entries in present, not 5");
        assertThatThrownBy(() -> codec.encode(new byte[5][10])).hasMessage("expected 6 shards, not 5");
        assertThatThrownBy(() -> codec.encode(shards, 4, 7))
                .isInstanceOf(IndexOutOfBoundsException.class)
                .hasMessageContaining("shard 0 has 10 bytes");
        assertThatThrownBy(() -> codec.encode(shards, 0, -1)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> codec.update(0, shards[0], shards[4], Arrays.copyOfRange(shards, 3, 6)))
                .hasMessage("shard 4 is the same array as the new data");
        assertThatThrownBy(() -> codec.update(3, shards[0], shards[1], Arrays.copyOfRange(shards, 3, 6)))
                .hasMessageContaining("no data shard 3");
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "1, 0", "200, 57", "2147483647, 2", "-1, 5"})
    void anImpossibleCodeIsRefused(int data, int parity) {
        assertThatThrownBy(() -> ErasureCodec.of(Parity.INTERLEAVED, data, parity))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("at most 256");
    }

    @Test
    void threadsShareOneCodecWithMorePatternsThanItRemembers() {
        ErasureCodec codec = ErasureCodec.of(Parity.INTERLEAVED, 10, 4);
        byte[][] right = new PlainErasure(10, 4).shards(600, 1);
        assertThat(IntStream.range(0, 6000).parallel().filter(seed -> {
                    boolean[] present =
                            allBut(14, new SplittableRandom(seed).ints(4, 0, 14).toArray());
                    byte[][] shards = spoilt(right, present);
                    codec.reconstruct(shards, present);
                    return !Arrays.deepEquals(shards, right);
                }))
                .isEmpty();
    }

    @Test
    @SuppressWarnings("deprecation")
    void theReleasedFactoriesKeepTheirBytes() {
        byte[][] right = new PlainErasure(6, 3).shards(1000, 1);
        assertEncodes(ErasureCodec.of(6, 3), right);
        assertEncodes(ErasureCodec.of(6, 3, Kernel.SCALAR), right);
        assertThat(ErasureCodec.of(6, 3).parity()).isEqualTo(Parity.INTERLEAVED);
    }
}
