package org.bxor.erasure;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.Stream;
import org.bxor.Plain;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(Parity.class)
class FindDamagedTest {
    private static final int LENGTH = 33_001;

    @Parameter
    Parity parity;

    private static byte[][] encoded(ErasureCodec codec) {
        byte[][] shards = new byte[codec.dataShards() + codec.parityShards()][];
        Arrays.setAll(shards, shard -> Plain.bytes(LENGTH, shard));
        codec.encode(shards);
        return shards;
    }

    @ParameterizedTest
    @CsvSource({"1, 2", "2, 2", "4, 2", "10, 4", "17, 3"})
    void anyOneDamagedShardIsNamedAndNothingIsWritten(int data, int parityShards) {
        ErasureCodec codec = ErasureCodec.of(parity, data, parityShards);
        byte[][] right = encoded(codec);
        assertThat(codec.findDamaged(right)).isEmpty();
        Random random = new Random(data);
        for (int shard = 0; shard < right.length; shard++) {
            for (int at : new int[] {0, 16_384, random.nextInt(LENGTH), random.nextInt(LENGTH), LENGTH - 1}) {
                byte[][] shards = Shards.copy(right);
                for (int i = at; i < Math.min(LENGTH, at + (at % 2 == 0 ? 1 : 700)); i++) {
                    shards[shard][i] ^= (byte) (1 + random.nextInt(255));
                }
                byte[][] before = Shards.copy(shards);
                assertThat(codec.findDamaged(shards)).hasValue(shard);
                assertThat(codec.findDamaged(Stream.of(shards)
                                .map(bytes -> ByteBuffer.wrap(bytes).asReadOnlyBuffer())
                                .toArray(ByteBuffer[]::new)))
                        .hasValue(shard);
                assertThat(codec.findDamaged(
                                Stream.of(shards).map(MemorySegment::ofArray).toArray(MemorySegment[]::new)))
                        .hasValue(shard);
                assertThat(Arrays.deepEquals(shards, before)).isTrue();
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"2, 5, 5", "3, 5, 5", "2, 5, 30000", "3, 5, 600"})
    void twoDamagedShardsAreBlamedOnNone(int parityShards, int firstAt, int secondAt) {
        ErasureCodec codec = ErasureCodec.of(parity, 4, parityShards);
        byte[][] right = encoded(codec);
        // With two parity shards, two errors in one element may be one error elsewhere.
        int other = parityShards == 2 && firstAt == secondAt ? secondAt + 1 : secondAt;
        for (int first = 0; first < right.length; first++) {
            for (int second = 0; second < right.length; second++) {
                byte[][] shards = Shards.copy(right);
                shards[first][firstAt] ^= 1;
                shards[second][other] ^= 6;
                assertThat(codec.findDamaged(shards))
                        .isEqualTo(first == second ? OptionalInt.of(first) : OptionalInt.empty());
            }
        }
    }

    @Test
    void oneParityShardCannotTell() {
        ErasureCodec codec = ErasureCodec.of(parity, 4, 1);
        byte[][] shards = encoded(codec);
        shards[4][0] ^= 1;
        assertThat(codec.findDamaged(shards)).isEmpty();
    }

    @Test
    void onlyTheRangeIsLookedAt() {
        ErasureCodec codec = ErasureCodec.of(parity, 4, 2);
        byte[][] shards = encoded(codec);
        shards[0][0] ^= 1;
        shards[3][600] ^= 1;
        assertThat(codec.findDamaged(shards, 512, 512)).hasValue(3);
    }
}
