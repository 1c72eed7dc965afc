package org.bxor.erasure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What the tests of every parity do to shards. */
final class Shards {
    private Shards() {}

    static byte[][] copy(byte[][] shards) {
        return Stream.of(shards).map(byte[]::clone).toArray(byte[][]::new);
    }

    /** The shards, with other bytes in those that are not present. */
    static byte[][] spoilt(byte[][] shards, boolean[] present) {
        byte[][] spoilt = copy(shards);
        for (int shard = 0; shard < shards.length; shard++) {
            for (int at = 0; !present[shard] && at < shards[shard].length; at++) {
                spoilt[shard][at] ^= (byte) (at | 1);
            }
        }
        return spoilt;
    }

    static boolean[] allBut(int shards, int... missing) {
        boolean[] present = new boolean[shards];
        Arrays.fill(present, true);
        Arrays.stream(missing).forEach(shard -> present[shard] = false);
        return present;
    }

    static void assertRebuilds(ErasureCodec codec, byte[][] right, boolean[] present) {
        byte[][] shards = spoilt(right, present);
        codec.reconstruct(shards, present);
        if (!Arrays.deepEquals(shards, right)) {
            throw new AssertionError("%d+%d on %s, %d bytes, from %s"
                    .formatted(
                            codec.dataShards(),
                            codec.parityShards(),
                            codec.kernel(),
                            right[0].length,
                            Arrays.toString(present)));
        }
    }

    static void assertEncodes(ErasureCodec codec, byte[][] right) {
        byte[][] shards = spoilt(
                right,
                allBut(
                        right.length,
                        IntStream.range(codec.dataShards(), right.length).toArray()));
        codec.encode(shards);
        assertThat(Arrays.deepEquals(shards, right))
                .as("%d+%d, %d bytes", codec.dataShards(), codec.parityShards(), right[0].length)
                .isTrue();
    }
}
