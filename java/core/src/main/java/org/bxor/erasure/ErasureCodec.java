package org.bxor.erasure;

import static java.util.Objects.requireNonNull;
import static org.bxor.internal.engine.BufferChecks.WHOLE;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.OptionalInt;
import org.bxor.Kernel;
import org.bxor.Multiplier;
import org.bxor.internal.erasure.ParityCode;
import org.bxor.internal.erasure.ShardCoder;
import org.jspecify.annotations.Nullable;

/**
 * A systematic erasure code: k data shards get m parity shards, and any k of the k + m rebuild the others. Immutable
 * and thread-safe. The {@link Parity} says which other libraries write the same bytes. It does not encrypt.
 *
 * <p>A <em>shard</em> is a bare buffer. Arrays of shards hold the data first, then the parity, and count from 0. All have
 * one length, which may be any, at any alignment; they may be on the heap, direct or mapped, mixed in one call. A byte
 * buffer's shard lies between its position and its limit, and neither moves. Once warm, the methods on segments
 * allocate nothing.
 *
 * <p>A bad call throws before anything is written, and names the shard. The exceptions are those of {@link Multiplier}.
 */
public final class ErasureCodec {
    private final Parity parity;
    private final ParityCode code;
    private final Kernel kernel;
    private final ShardCoder coder;

    private ErasureCodec(Parity parity, ParityCode code, Kernel kernel) {
        this.parity = parity;
        this.code = code;
        this.kernel = kernel.require();
        coder = new ShardCoder(code, kernel);
    }

    /**
     * Returns a codec on the {@linkplain Kernel#fastest fastest} kernel.
     *
     * @throws IllegalArgumentException unless there is at least one data shard, and there are at most 256 shards. {@link
     *     Parity#INTERLEAVED} also needs a parity shard
     */
    public static ErasureCodec of(Parity parity, int dataShards, int parityShards) {
        return of(parity, dataShards, parityShards, Kernel.fastest());
    }

    /**
     * Like {@link #of(Parity, int, int)}, on the given kernel.
     *
     * @throws org.bxor.KernelUnavailableException if it does not work in this JVM
     */
    public static ErasureCodec of(Parity parity, int dataShards, int parityShards, Kernel kernel) {
        boolean needsParity = requireNonNull(parity, "the parity is null") == Parity.INTERLEAVED;
        if (dataShards < 1
                || parityShards < (needsParity ? 1 : 0)
                || dataShards > ParityCode.MAX_SHARDS - parityShards) {
            throw new IllegalArgumentException("a code has at least one data "
                    + (needsParity ? "and one parity shard" : "shard and zero or more parity shards") + ", and at most "
                    + ParityCode.MAX_SHARDS + " together, not " + dataShards + "+" + parityShards);
        }
        ParityCode code = switch (parity) {
            case CAUCHY -> ParityCode.cauchy(dataShards, parityShards);
            case VANDERMONDE -> ParityCode.vandermonde(dataShards, parityShards);
            case INTERLEAVED -> ParityCode.interleaved(dataShards, parityShards);
        };
        return new ErasureCodec(parity, code, kernel);
    }

    /**
     * Returns a codec with {@link Parity#INTERLEAVED}. It can rebuild whole shards as they were encoded, and those ranges of them that
     * start at a multiple of {@link #granularity} and end at a multiple or at their end. Any other range gives wrong bytes.
     *
     * @deprecated Use {@code of(Parity.INTERLEAVED, k, m)} for parity that is stored already, and {@link Parity#CAUCHY} for new data.
     */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    public static ErasureCodec of(int dataShards, int parityShards) {
        return of(Parity.INTERLEAVED, dataShards, parityShards);
    }

    /**
     * Like {@link #of(int, int)}, on the given kernel.
     *
     * @deprecated Use {@code of(Parity.INTERLEAVED, k, m, kernel)}.
     */
    @Deprecated
    @SuppressWarnings("InlineMeSuggester")
    public static ErasureCodec of(int dataShards, int parityShards, Kernel kernel) {
        return of(Parity.INTERLEAVED, dataShards, parityShards, kernel);
    }

    /** Returns which bytes the parity shards hold. */
    public Parity parity() {
        return parity;
    }

    /** Returns k. */
    public int dataShards() {
        return code.data();
    }

    /** Returns m. */
    public int parityShards() {
        return code.shards() - code.data();
    }

    /** Returns the kernel on which this runs. */
    public Kernel kernel() {
        return kernel;
    }

    /**
     * Returns the unit, in bytes, of the ranges that can be coded alone. It is 1, except for {@link Parity#INTERLEAVED}, where it
     * may be 128, 256 or 512. Such a range starts at a
     * multiple of it, counted from the start of the shards as they were encoded, and ends at a multiple or at their end.
     * Any other range gives wrong bytes, and no method can tell.
     */
    public int granularity() {
        return code.granularity();
    }

    /**
     * Tunes encoding now, and the loss patterns and updates that this codec has recently seen, as {@link org.bxor.Codec#warmUp} does. Without it, a pattern that recurs is tuned in the background.
     */
    public void warmUp() {
        coder.warmUp();
    }

    /** Overwrites the parity shards with the parity of the data shards. */
    public void encode(MemorySegment[] shards) {
        coder.encode(shards, 0, WHOLE);
    }

    /** Like {@link #encode(MemorySegment[])}. */
    public void encode(ByteBuffer[] shards) {
        coder.encode(shards, 0, WHOLE);
    }

    /** Like {@link #encode(MemorySegment[])}. */
    public void encode(byte[][] shards) {
        coder.encode(shards, 0, WHOLE);
    }

    /**
     * Like {@link #encode(MemorySegment[])}, with the same range of each array as its shard. See {@link #granularity}.
     *
     * @throws IndexOutOfBoundsException if an array lacks that range
     */
    public void encode(byte[][] shards, int offset, int length) {
        coder.encode(shards, offset, checked(offset, length));
    }

    /**
     * Overwrites every shard that is not present with its right bytes. It reads the first k that are, and trusts them.
     *
     * @param present an entry for each shard; it is left as it is
     * @throws IllegalArgumentException if fewer than k are present
     */
    public void reconstruct(MemorySegment[] shards, boolean[] present) {
        coder.reconstruct(shards, present, null, 0, WHOLE);
    }

    /** Like {@link #reconstruct(MemorySegment[], boolean[])}. */
    public void reconstruct(ByteBuffer[] shards, boolean[] present) {
        coder.reconstruct(shards, present, null, 0, WHOLE);
    }

    /** Like {@link #reconstruct(MemorySegment[], boolean[])}. */
    public void reconstruct(byte[][] shards, boolean[] present) {
        coder.reconstruct(shards, present, null, 0, WHOLE);
    }

    /** Like {@link #reconstruct(MemorySegment[], boolean[])}, on a range as in {@link #encode(byte[][], int, int)}. */
    public void reconstruct(byte[][] shards, boolean[] present, int offset, int length) {
        coder.reconstruct(shards, present, null, offset, checked(offset, length));
    }

    /**
     * Like {@link #reconstruct(MemorySegment[], boolean[])}, for only those missing shards that are wanted. The other
     * missing shards are not looked at, and may be null.
     */
    public void reconstruct(@Nullable MemorySegment[] shards, boolean[] present, boolean[] wanted) {
        coder.reconstruct(shards, present, requireNonNull(wanted), 0, WHOLE);
    }

    /** Like {@link #reconstruct(MemorySegment[], boolean[], boolean[])}. */
    public void reconstruct(@Nullable ByteBuffer[] shards, boolean[] present, boolean[] wanted) {
        coder.reconstruct(shards, present, requireNonNull(wanted), 0, WHOLE);
    }

    /** Like {@link #reconstruct(MemorySegment[], boolean[], boolean[])}. */
    public void reconstruct(byte[] @Nullable [] shards, boolean[] present, boolean[] wanted) {
        coder.reconstruct(shards, present, requireNonNull(wanted), 0, WHOLE);
    }

    /** Like {@link #reconstruct(MemorySegment[], boolean[], boolean[])}, on a range as in {@link #encode(byte[][], int, int)}. */
    public void reconstruct(byte[] @Nullable [] shards, boolean[] present, boolean[] wanted, int offset, int length) {
        coder.reconstruct(shards, present, requireNonNull(wanted), offset, checked(offset, length));
    }

    /** Returns whether the parity shards hold the parity of the data shards. No shard is changed. */
    public boolean verify(MemorySegment[] shards) {
        return coder.verify(shards, 0, WHOLE);
    }

    /** Like {@link #verify(MemorySegment[])}. */
    public boolean verify(ByteBuffer[] shards) {
        return coder.verify(shards, 0, WHOLE);
    }

    /** Like {@link #verify(MemorySegment[])}. */
    public boolean verify(byte[][] shards) {
        return coder.verify(shards, 0, WHOLE);
    }

    /** Like {@link #verify(MemorySegment[])}, on a range as in {@link #encode(byte[][], int, int)}. */
    public boolean verify(byte[][] shards, int offset, int length) {
        return coder.verify(shards, offset, checked(offset, length));
    }

    /**
     * Finds a single damaged shard, and returns its index. The result is empty if the parity matches the data, if no single shard explains the mismatch, or if m is below 2. No shard is changed. If m or more shards are damaged, it may name a healthy one.
     */
    public OptionalInt findDamaged(MemorySegment[] shards) {
        return coder.findDamaged(shards, 0, WHOLE);
    }

    /** Like {@link #findDamaged(MemorySegment[])}. */
    public OptionalInt findDamaged(ByteBuffer[] shards) {
        return coder.findDamaged(shards, 0, WHOLE);
    }

    /** Like {@link #findDamaged(MemorySegment[])}. */
    public OptionalInt findDamaged(byte[][] shards) {
        return coder.findDamaged(shards, 0, WHOLE);
    }

    /** Like {@link #findDamaged(MemorySegment[])}, on a range as in {@link #encode(byte[][], int, int)}. */
    public OptionalInt findDamaged(byte[][] shards, int offset, int length) {
        return coder.findDamaged(shards, offset, checked(offset, length));
    }

    /**
     * Brings the parity up to date, in place, after one data shard has changed. The other data shards are not needed.
     * If it fails midway, as when a mapped file is cut short, encode again: a second update would undo part of the first.
     *
     * @param before that shard's bytes when the parity was made
     * @param after its bytes now
     * @param parity the m parity shards alone
     * @throws IndexOutOfBoundsException if there is no such data shard
     */
    public void update(int dataShard, MemorySegment before, MemorySegment after, MemorySegment[] parity) {
        coder.update(dataShard, before, after, parity);
    }

    /** Like {@link #update(int, MemorySegment, MemorySegment, MemorySegment[])}. */
    public void update(int dataShard, ByteBuffer before, ByteBuffer after, ByteBuffer[] parity) {
        coder.update(dataShard, before, after, parity);
    }

    /** Like {@link #update(int, MemorySegment, MemorySegment, MemorySegment[])}. */
    public void update(int dataShard, byte[] before, byte[] after, byte[][] parity) {
        coder.update(dataShard, before, after, parity);
    }

    private static int checked(int offset, int length) {
        if (offset < 0 || length < 0) {
            throw new IndexOutOfBoundsException(
                    "a range cannot have the offset " + offset + " and the length " + length);
        }
        return length;
    }
}
