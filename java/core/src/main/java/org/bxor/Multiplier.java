package org.bxor;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import org.bxor.internal.engine.CachedMultiplier;

/**
 * Multiplies packets by any {@link BitMatrix}: each output packet is the XOR of the inputs that its row names, and a
 * row of zeros gives zeros. Immutable and thread-safe. It is tuned in the background as a {@link Codec} is, and
 * multipliers of equal matrices share that work.
 *
 * <p>The packets have one length, which may be any, at any alignment. They may be on the heap, direct or mapped, mixed
 * in one call. Every method reads its first argument, overwrites all of its second, and keeps neither. Inputs may
 * overlap one another. Before it writes anything, it throws, with the buffer's name:
 *
 * <ul>
 *   <li>{@link IllegalArgumentException} if counts or lengths are wrong, or an output is read-only or overlaps
 *       anything. Two mappings of one file overlap in a way that cannot be seen, and must not be passed together;
 *   <li>{@link NullPointerException} for a null;
 *   <li>{@link IllegalStateException} if a segment's arena is closed, and {@link WrongThreadException} if it is
 *       confined to another thread.
 * </ul>
 */
public final class Multiplier {
    private final BitMatrix matrix;
    private final Kernel kernel;
    private final CachedMultiplier multiplier;

    private Multiplier(BitMatrix matrix, Kernel kernel) {
        this.matrix = matrix;
        this.kernel = kernel;
        multiplier = new CachedMultiplier(matrix, kernel);
    }

    /**
     * Returns a multiplier on the {@linkplain Kernel#fastest fastest} kernel.
     *
     * @throws IllegalArgumentException if the matrix has more than 4088 rows and columns together
     */
    public static Multiplier of(BitMatrix matrix) {
        return new Multiplier(matrix, Kernel.fastest());
    }

    /**
     * Like {@link #of(BitMatrix)}, on the given kernel.
     *
     * @throws KernelUnavailableException if it does not work in this JVM
     */
    public static Multiplier of(BitMatrix matrix, Kernel kernel) {
        return new Multiplier(matrix, kernel);
    }

    /** Returns the matrix that this applies. It has a column for each input and a row for each output. */
    public BitMatrix matrix() {
        return matrix;
    }

    /** Returns the kernel on which it runs. */
    public Kernel kernel() {
        return kernel;
    }

    /** Tunes this now, as {@link Codec#warmUp} does. */
    public void warmUp() {
        multiplier.warmUp();
    }

    /** Multiplies packets that lie end to end. Once warm, it allocates nothing. */
    public void apply(MemorySegment in, MemorySegment out) {
        multiplier.apply(in, 0, out, 0, packetSize(in.byteSize(), out.byteSize()));
    }

    /** Multiplies the packets between each buffer's position and limit. Neither position moves. */
    public void apply(ByteBuffer in, ByteBuffer out) {
        multiplier.apply(in, out, packetSize(in.remaining(), out.remaining()));
    }

    private long packetSize(long in, long out) {
        long size = in / matrix.columns();
        if (size * matrix.columns() != in) {
            throw new IllegalArgumentException(in + " bytes are not " + matrix.columns() + " packets of equal length");
        }
        if (out != Math.multiplyExact(size, matrix.rows())) {
            throw new IllegalArgumentException("the output has " + out + " bytes, but " + matrix.rows() + " packets of "
                    + size + " bytes have " + size * matrix.rows());
        }
        return size;
    }

    /** Multiplies separate packets. Once warm, it allocates nothing. */
    public void apply(MemorySegment[] inputs, MemorySegment[] outputs) {
        multiplier.apply(inputs, outputs);
    }

    /** Multiplies separate packets, each between its buffer's position and limit. No position moves. */
    public void apply(ByteBuffer[] inputs, ByteBuffer[] outputs) {
        multiplier.apply(inputs, outputs);
    }

    /** Multiplies separate packets. */
    public void apply(byte[][] inputs, byte[][] outputs) {
        multiplier.apply(inputs, outputs);
    }
}
