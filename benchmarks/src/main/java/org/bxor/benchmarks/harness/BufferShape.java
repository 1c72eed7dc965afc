package org.bxor.benchmarks.harness;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.bxor.BalancedCode;

/** What is coded, written as in {@code 12x1408}, {@code 16x1408w15} for another weight than 5, or {@code 12x1408heap}. */
public record BufferShape(int packets, int size, int weight, boolean onHeap) {
    public static BufferShape parse(String text) {
        Matcher parts = Pattern.compile("(\\d+)x(\\d+)(?:w(\\d+))?(heap)?").matcher(text);
        if (!parts.matches()) {
            throw new IllegalArgumentException("not a shape: " + text);
        }
        int weight = parts.group(3) == null ? 5 : Integer.parseInt(parts.group(3));
        return new BufferShape(
                Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)), weight, parts.group(4) != null);
    }

    public int bytes() {
        return packets * size;
    }

    /** Balanced decoding, so that encoding is by the dense inverse. */
    public BalancedCode code() {
        return BalancedCode.random(packets, weight, 1);
    }

    /** A generation of random bytes, on a 64-byte boundary unless it is on the heap. */
    public MemorySegment generation() {
        return onHeap ? MemorySegment.ofArray(randomBytes(bytes())) : aligned(randomBytes(bytes()));
    }

    /** Separate shards of random bytes, each on a 64-byte boundary. The same arguments give the same bytes. */
    public static MemorySegment[] shards(int count, int size) {
        return IntStream.range(0, count)
                .mapToObj(shard -> aligned(Arrays.copyOf(randomBytes(size + shard), size)))
                .toArray(MemorySegment[]::new);
    }

    public static byte[] randomBytes(int length) {
        byte[] bytes = new byte[length];
        new Random(length).nextBytes(bytes);
        return bytes;
    }

    public static MemorySegment aligned(byte[] bytes) {
        return Arena.ofAuto().allocate(bytes.length, 64).copyFrom(MemorySegment.ofArray(bytes));
    }
}
