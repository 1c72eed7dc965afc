package org.bxor.erasure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.bxor.erasure.Shards.allBut;
import static org.bxor.erasure.Shards.assertEncodes;
import static org.bxor.erasure.Shards.assertRebuilds;
import static org.bxor.erasure.Shards.copy;
import static org.bxor.erasure.Shards.spoilt;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.bxor.Golden;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(names = {"CAUCHY", "VANDERMONDE"})
class ReedSolomonTest {
    @Parameter
    Parity parity;

    private byte[][] right(int data, int parityShards, int length) {
        return new PlainReedSolomon(parity, data, parityShards).shards(length, length);
    }

    private List<ErasureCodec> codecs(int data, int parityShards) {
        return ErasureCodecTest.kernels().stream()
                .map(kernel -> ErasureCodec.of(parity, data, parityShards, kernel))
                .toList();
    }

    @Test
    void everyLossOfEveryCodeUpToTwelveShardsIsRebuilt() {
        for (int shards = 1; shards <= 12; shards++) {
            for (int data = 1; data <= shards; data++) {
                byte[][] right = right(data, shards - data, 83);
                for (ErasureCodec codec : codecs(data, shards - data)) {
                    assertEncodes(codec, right);
                    for (int mask = 0; mask < 1 << shards; mask++) {
                        if (Integer.bitCount(mask) <= shards - data) {
                            assertRebuilds(
                                    codec,
                                    right,
                                    allBut(
                                            shards,
                                            BitSet.valueOf(new long[] {mask}).stream()
                                                    .toArray()));
                        }
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"10, 4", "17, 3", "20, 8", "29, 51", "256, 0", "255, 1", "1, 255", "2, 254", "200, 56", "128, 128"})
    void anyRangeOfALargeCodeIsCodedAlone(int data, int parityShards) {
        int length = data * parityShards > 1000 ? 600 : 9000;
        byte[][] right = right(data, parityShards, length);
        Random random = new Random(data);
        for (ErasureCodec codec : codecs(data, parityShards)) {
            assertEncodes(codec, right);
            assertThat(codec.granularity()).isOne();
            for (int round = 0; round < 6; round++) {
                int lost = round % 2 == 0 ? parityShards : random.nextInt(parityShards + 1);
                boolean[] present = allBut(
                        right.length,
                        random.ints(0, right.length).distinct().limit(lost).toArray());
                int offset = random.nextInt(length);
                int count = random.nextInt(length - offset + 1);
                byte[][] shards = spoilt(right, present);
                byte[][] expected = copy(shards);
                for (int shard = 0; shard < right.length; shard++) {
                    System.arraycopy(right[shard], offset, expected[shard], offset, count);
                }
                codec.reconstruct(shards, present, offset, count);
                assertThat(Arrays.deepEquals(shards, expected))
                        .as("%s, round %d", codec.kernel(), round)
                        .isTrue();
                assertThat(codec.verify(shards, offset, count)).isTrue();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"6, 3", "17, 3"})
    void theParityThatThePeersWroteIsOursColdAndTuned(int data, int parityShards) {
        byte[] all =
                Golden.read("v1/" + parity.name().toLowerCase(Locale.ROOT) + "." + data + "+" + parityShards + ".bin");
        byte[][] right = new byte[data + parityShards][];
        int length = all.length / right.length;
        Arrays.setAll(right, shard -> Arrays.copyOfRange(all, shard * length, (shard + 1) * length));
        for (ErasureCodec codec : codecs(data, parityShards)) {
            for (int round = 0; round < 2; round++) {
                assertEncodes(codec, right);
                assertRebuilds(codec, right, allBut(right.length, 0, 2, data));
                codec.warmUp();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 10", "6, 3, 40001", "5, 9, 17000", "2, 254, 1100", "3, 0, 10", "6, 3, 0"})
    void updatesFromZerosEncodeShardByShard(int data, int parityShards, int length) {
        byte[][] right = right(data, parityShards, length);
        for (ErasureCodec codec : codecs(data, parityShards)) {
            byte[][] sums = new byte[parityShards][length];
            for (int shard = 0; shard < data; shard++) {
                codec.update(shard, new byte[length], right[shard], sums);
            }
            assertThat(Arrays.deepEquals(sums, Arrays.copyOfRange(right, data, right.length)))
                    .isTrue();
        }
    }

    @Test
    void aHundredBytesOfTwoLostShardsAreRebuiltFromJustThatRange() {
        byte[][] range = cut(right(6, 3, 4096), 1000, 1100);
        codecs(6, 3).forEach(codec -> assertRebuilds(codec, range, allBut(9, 1, 4)));
    }

    @Test
    void aChangedRangeIsEncodedAloneAndTheWholeStillRebuilds() {
        byte[][] shards = right(6, 3, 4096);
        for (ErasureCodec codec : codecs(6, 3)) {
            Arrays.fill(shards[2], 1000, 1100, (byte) codec.kernel().name().charAt(0));
            codec.encode(shards, 1000, 100);
            assertRebuilds(codec, shards, allBut(9, 0, 5));
        }
    }

    @Test
    void aLastStripeIsStoredWithoutItsPadding() {
        byte[][] padded = cut(right(6, 3, 1100), 0, 4096);
        for (ErasureCodec codec : codecs(6, 3)) {
            codec.encode(padded);
            assertRebuilds(codec, cut(padded, 0, 1100), allBut(9, 0, 1, 2));
        }
    }

    @Test
    void whatIsWrittenInChunksOfOneSizeIsRepairedInThoseOfAnother() {
        byte[][] right = right(6, 3, 200_000);
        for (ErasureCodec codec : codecs(6, 3)) {
            byte[][] shards = spoilt(right, allBut(9, 6, 7, 8));
            codec.encode(shards, 0, 100_000);
            codec.encode(shards, 100_000, 100_000);
            for (int at = 0; at < 200_000; at += 65_536) {
                assertRebuilds(codec, cut(shards, at, Math.min(200_000, at + 65_536)), allBut(9, 0, 3, 5));
            }
        }
    }

    @Test
    void aFifthParityShardIsAddedToFour() {
        byte[][] shards = Arrays.copyOf(right(12, 4, 1000), 17);
        shards[16] = new byte[1000];
        ErasureCodec larger = ErasureCodec.of(parity, 12, 5);
        larger.reconstruct(shards, allBut(17, 16));
        assertRebuilds(larger, shards, allBut(17, 0, 1, 2, 3, 4));
    }

    @Test
    void withNoParityEveryCallStillChecksItsShards() {
        ErasureCodec codec = ErasureCodec.of(parity, 2, 0);
        assertThat(codec.verify(new byte[2][5])).isTrue();
        assertThat(codec.findDamaged(new byte[2][5])).isEmpty();
        assertThatThrownBy(() -> codec.encode(new byte[][] {{1}, {}})).hasMessageContaining("differ in length");
        assertThatThrownBy(() -> codec.reconstruct(new byte[2][5], allBut(2, 1)))
                .hasMessageContaining("too few shards");
    }

    @ParameterizedTest
    @CsvSource({"0, 1", "1, -1", "200, 57", "257, 0", "2, 2147483647"})
    void anImpossibleCodeIsRefused(int data, int parityShards) {
        assertThatThrownBy(() -> ErasureCodec.of(parity, data, parityShards))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("not " + data + "+" + parityShards);
    }

    private static byte[][] cut(byte[][] shards, int from, int to) {
        return Stream.of(shards)
                .map(shard -> Arrays.copyOfRange(shard, from, to))
                .toArray(byte[][]::new);
    }
}
