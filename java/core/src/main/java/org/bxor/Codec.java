package org.bxor;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.concurrent.Executor;
import org.bxor.internal.engine.CachedMultiplier;

/**
 * Encodes and decodes generations of a {@link BalancedCode}. Immutable and thread-safe. It is fast from its first
 * calls. After a thousand calls or 32 MiB in one direction, a background thread plans fewer XORs and generates code for
 * them; no call waits for that, but {@link #warmUp} does.
 *
 * <p>A generation is n packets of equal length, which may be any length, at any alignment. Every method reads its
 * first argument, overwrites all of its second, and keeps neither. It throws {@link IllegalArgumentException}, before
 * it writes anything, if their sizes differ or are no whole number of packets, if they overlap, or if the output is
 * read-only. Two mappings of one file overlap in a way that cannot be seen, and must not be passed together.
 *
 * <p>The methods on {@code MemorySegment} exist from Java 22.
 */
public final class Codec {
    private final BalancedCode code;
    private final int packets;
    private final Kernel kernel;
    private final CachedMultiplier encoder;
    private final CachedMultiplier decoder;

    private Codec(BalancedCode code, Kernel kernel) {
        this.code = code;
        this.kernel = kernel;
        packets = code.packets();
        encoder = new CachedMultiplier(code.encoding(), kernel);
        decoder = new CachedMultiplier(code.decoding(), kernel);
    }

    /** Returns a codec on the {@linkplain Kernel#fastest fastest} kernel. */
    public static Codec of(BalancedCode code) {
        return new Codec(code, Kernel.fastest());
    }

    /**
     * Returns a codec on the given kernel.
     *
     * @throws KernelUnavailableException if it does not work in this JVM
     */
    public static Codec of(BalancedCode code, Kernel kernel) {
        return new Codec(code, kernel);
    }

    /** Returns the code that this codec applies. */
    public BalancedCode code() {
        return code;
    }

    /** Returns the kernel on which it runs. */
    public Kernel kernel() {
        return kernel;
    }

    /**
     * Tunes both directions now, on the calling thread, and returns once they run at their full speed. That takes some
     * tens of milliseconds on the native kernel, and a few seconds on the Vector API. If the JIT does not get there, the
     * logger {@code org.bxor} says why, and the wait ends. An interrupt ends it too, and stays set.
     */
    public void warmUp() {
        encoder.warmUp();
        decoder.warmUp();
    }

    /**
     * Encodes n packets that lie end to end. Once warm, it allocates nothing.
     *
     * @throws IllegalStateException if a segment's arena is closed
     * @throws WrongThreadException if a segment is confined to another thread
     */
    public void encode(MemorySegment source, MemorySegment coded) {
        encoder.apply(source, 0, coded, 0, packetSize(source.byteSize(), coded.byteSize()));
    }

    /** Reverses {@link #encode(MemorySegment, MemorySegment)}, under the same rules. */
    public void decode(MemorySegment coded, MemorySegment source) {
        decoder.apply(coded, 0, source, 0, packetSize(coded.byteSize(), source.byteSize()));
    }

    /**
     * Encodes any number of generations that lie end to end, with packets of the given size.
     *
     * @param executor runs parts of the work, while the calling thread does the rest and returns when all is done.
     *     {@code Runnable::run} keeps it on one thread, as do segments of a confined arena
     */
    public void encode(MemorySegment source, MemorySegment coded, long packetSize, Executor executor) {
        checkGenerations(source.byteSize(), coded.byteSize(), packetSize);
        encoder.applyToAll(source, 0, coded, 0, source.byteSize(), packetSize, executor);
    }

    /** Reverses {@link #encode(MemorySegment, MemorySegment, long, Executor)}, under the same rules. */
    public void decode(MemorySegment coded, MemorySegment source, long packetSize, Executor executor) {
        checkGenerations(coded.byteSize(), source.byteSize(), packetSize);
        decoder.applyToAll(coded, 0, source, 0, coded.byteSize(), packetSize, executor);
    }

    /**
     * Encodes any number of generations between each buffer's position and limit, with packets of the given size. Neither position moves.
     *
     * @param executor runs parts of the work, while the calling thread does the rest and returns when all is done. {@code Runnable::run} keeps it on one thread
     */
    public void encode(ByteBuffer source, ByteBuffer coded, long packetSize, Executor executor) {
        checkGenerations(source.remaining(), coded.remaining(), packetSize);
        encoder.applyToAll(source, coded, packetSize, executor);
    }

    /** Reverses {@link #encode(ByteBuffer, ByteBuffer, long, Executor)}, under the same rules. */
    public void decode(ByteBuffer coded, ByteBuffer source, long packetSize, Executor executor) {
        checkGenerations(coded.remaining(), source.remaining(), packetSize);
        decoder.applyToAll(coded, source, packetSize, executor);
    }

    /** Encodes n packets that lie end to end. */
    public void encode(byte[] source, byte[] coded) {
        encoder.apply(source, 0, coded, 0, packetSize(source.length, coded.length));
    }

    /** Decodes n packets that lie end to end. */
    public void decode(byte[] coded, byte[] source) {
        decoder.apply(coded, 0, source, 0, packetSize(coded.length, source.length));
    }

    /** Encodes the n packets between each buffer's position and limit. Neither position moves. */
    public void encode(ByteBuffer source, ByteBuffer coded) {
        encoder.apply(source, coded, packetSize(source.remaining(), coded.remaining()));
    }

    /** Decodes the n packets between each buffer's position and limit. Neither position moves. */
    public void decode(ByteBuffer coded, ByteBuffer source) {
        decoder.apply(coded, source, packetSize(coded.remaining(), source.remaining()));
    }

    /** Encodes n separate packets, under the rules of {@link Multiplier}. Once warm, it allocates nothing. */
    public void encode(MemorySegment[] source, MemorySegment[] coded) {
        encoder.apply(source, coded);
    }

    /** Reverses {@link #encode(MemorySegment[], MemorySegment[])}, under the same rules. */
    public void decode(MemorySegment[] coded, MemorySegment[] source) {
        decoder.apply(coded, source);
    }

    /** Encodes n separate packets, each between its buffer's position and limit. No position moves. */
    public void encode(ByteBuffer[] source, ByteBuffer[] coded) {
        encoder.apply(source, coded);
    }

    /** Decodes n separate packets, each between its buffer's position and limit. No position moves. */
    public void decode(ByteBuffer[] coded, ByteBuffer[] source) {
        decoder.apply(coded, source);
    }

    /** Encodes n separate packets. */
    public void encode(byte[][] source, byte[][] coded) {
        encoder.apply(source, coded);
    }

    /** Decodes n separate packets. */
    public void decode(byte[][] coded, byte[][] source) {
        decoder.apply(coded, source);
    }

    private long packetSize(long in, long out) {
        checkSameSize(in, out);
        long packetSize = in / packets;
        if (packetSize * packets != in) {
            throw new IllegalArgumentException(in + " bytes are not " + code.packets()
                    + " packets of equal length; pad them to " + (packetSize + 1) * packets);
        }
        return packetSize;
    }

    private void checkGenerations(long in, long out, long packetSize) {
        checkSameSize(in, out);
        if (packetSize < 1 || in % packetSize != 0 || in / packetSize % code.packets() != 0) {
            throw new IllegalArgumentException(in + " bytes are not whole generations of " + code.packets()
                    + " packets of " + packetSize + " bytes");
        }
    }

    private static void checkSameSize(long in, long out) {
        if (in != out) {
            throw new IllegalArgumentException("the input has " + in + " bytes, but the output has " + out);
        }
    }
}
