package org.bxor.internal.kernel;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.util.Objects.requireNonNull;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.bxor.internal.program.Table;
import org.jspecify.annotations.Nullable;

/**
 * The buffers of one call, all of one length, and its scratch memory. They are numbered: the inputs, then the outputs.
 * It is borrowed for the call, and closing it gives it back.
 *
 * <p>Each buffer is a range of its <em>owner</em>: the byte array behind it wherever that can be had, and else the
 * segment or byte buffer that the caller gave.
 */
public final class Buffers implements AutoCloseable {
    /** Where a buffer lies, which decides how a kernel may reach it. */
    public enum Kind {
        ARRAY,
        /** Native memory that nothing can move, free or cut short while its owner is reachable. */
        ADDRESS,
        /** Native memory that another thread can free. */
        SHARED,
        /** A file, which can be cut short. That is an exception to a Java copy, but SIGBUS to native code. */
        MAPPED,
        /** Heap memory that is read-only, or no byte array. */
        OTHER_HEAP
    }

    private static final int FEWEST_OWNERS = 32;
    private static final Object[] NO_OWNERS = new Object[Table.MAX_PLACES];
    private static final Kind[] KINDS = Kind.values();

    private final Scratch scratch = new Scratch();
    private final BufferPool.Lease lease;
    private int inputs;
    private int count;
    private int held;
    private long length;
    /** If so, only the first input and the first output are listed. */
    private boolean endToEnd;

    private boolean allowsGarbage;

    private @Nullable Object[] owners = new Object[FEWEST_OWNERS];
    private long[] offsets = new long[FEWEST_OWNERS];
    private long[] addresses = new long[FEWEST_OWNERS];
    private MemorySegment addressBytes = MemorySegment.ofArray(addresses);
    private byte[] kinds = new byte[FEWEST_OWNERS];
    private int kindsSeen;
    /** So many of the first offsets are known to be this. */
    private int commonCount;

    private long commonOffset;

    Buffers(BufferPool.Lease lease) {
        this.lease = lease;
    }

    public static Buffers borrow() {
        return BufferPool.borrow();
    }

    void setEndToEnd(
            MemorySegment in, long inOffset, int inputs, MemorySegment out, long outOffset, int outputs, long length) {
        this.inputs = inputs;
        this.length = length;
        count = inputs + outputs;
        held = 2;
        endToEnd = true;
        allowsGarbage = false;
        kindsSeen = 0;
        set(0, in, inOffset);
        set(1, out, outOffset);
    }

    /**
     * Makes room for separate buffers, each of which must then be set.
     *
     * @param bystanders further buffers, after the outputs, that are only checked
     */
    public void setSeparate(int inputs, int outputs, int bystanders) {
        int all = inputs + outputs + bystanders;
        if (owners.length < all) {
            long[] grown = new long[all];
            addressBytes = MemorySegment.ofArray(grown);
            addresses = grown;
            offsets = new long[all];
            commonCount = 0;
            kinds = new byte[all];
            owners = new Object[all];
        }
        this.inputs = inputs;
        count = inputs + outputs;
        held = all;
        endToEnd = false;
        allowsGarbage = false;
        kindsSeen = 0;
    }

    /** Takes the likely owners of some buffers at once, which costs the collector one barrier instead of one for each. */
    public void expect(int first, Object[] given) {
        System.arraycopy(given, 0, owners, first, given.length);
    }

    @SuppressWarnings({"ReferenceEquality", "EnumOrdinal"})
    private void set(int buffer, Kind kind, Object owner, long offset) {
        if (owners[buffer] != owner) {
            owners[buffer] = owner;
        }
        offsets[buffer] = offset;
        commonCount = 0;
        kinds[buffer] = (byte) kind.ordinal();
        kindsSeen |= 1 << kind.ordinal();
    }

    public void set(int buffer, byte[] array, long offset) {
        set(buffer, Kind.ARRAY, array, offset);
    }

    /** The segment must be usable. */
    public void set(int buffer, MemorySegment segment, long offset) {
        if (Segments.staysAtItsAddress(segment)) {
            addresses[buffer] = segment.address() + offset;
            set(buffer, Kind.ADDRESS, segment, offset);
        } else {
            setMovable(buffer, segment, offset);
        }
    }

    private void setMovable(int buffer, MemorySegment segment, long offset) {
        if (Segments.isOnByteArray(segment) && segment.heapBase().orElse(null) instanceof byte[] array) {
            set(buffer, array, segment.address() + offset);
        } else {
            addresses[buffer] = segment.address() + offset;
            set(
                    buffer,
                    segment.isMapped() ? Kind.MAPPED : segment.isNative() ? Kind.SHARED : Kind.OTHER_HEAP,
                    segment,
                    offset);
        }
    }

    /** Sets a direct buffer that stays at its address, which is that of its position. */
    public void setDirect(int buffer, ByteBuffer bytes, long offset, long address) {
        addresses[buffer] = address + offset;
        set(buffer, Kind.ADDRESS, bytes, offset);
    }

    /** Sets all buffers at once, whose owners and addresses have been filled in. */
    @SuppressWarnings("EnumOrdinal")
    public void setAll(Kind kind, long offset, long length) {
        this.length = length;
        kindsSeen = 1 << kind.ordinal();
        if (commonOffset != offset || commonCount < held) {
            Arrays.fill(offsets, 0, held, offset);
            commonOffset = offset;
            commonCount = held;
        }
    }

    /** Sets a buffer to another call's, from some bytes further on. */
    public void set(int buffer, Buffers other, int theirs, long further) {
        addresses[buffer] = other.address(theirs) + further;
        set(buffer, other.kind(theirs), other.owner(theirs), other.offset(theirs) + further);
    }

    /** Lets this call allocate a few small objects, for a caller that does so anyway. */
    public void allowGarbage() {
        allowsGarbage = true;
    }

    public boolean allowsGarbage() {
        return allowsGarbage;
    }

    /** Whether a buffer is in an array, and in another than the buffer before it. */
    @SuppressWarnings("ReferenceEquality")
    public boolean startsAnArray(int buffer) {
        return owner(buffer) instanceof byte[] array && (buffer == 0 || owner(buffer - 1) != array);
    }

    public void setLength(long length) {
        this.length = length;
    }

    @SuppressWarnings("EnumOrdinal")
    public boolean areAll(Kind kind) {
        return kindsSeen == 1 << kind.ordinal();
    }

    @SuppressWarnings("EnumOrdinal")
    public boolean areAll(Kind one, Kind another) {
        return (kindsSeen & ~(1 << one.ordinal() | 1 << another.ordinal())) == 0;
    }

    public boolean liesEndToEnd() {
        return endToEnd;
    }

    public int inputs() {
        return inputs;
    }

    /** The inputs and the outputs. */
    public int count() {
        return count;
    }

    /** Separate buffers, with the bystanders. */
    public int held() {
        return held;
    }

    public long length() {
        return length;
    }

    private int entry(int buffer) {
        return !endToEnd ? buffer : buffer < inputs ? 0 : 1;
    }

    private long beyondEntry(int buffer) {
        return !endToEnd ? 0 : (buffer < inputs ? buffer : buffer - inputs) * length;
    }

    public Kind kind(int buffer) {
        return KINDS[
                Integer.bitCount(kindsSeen) == 1 ? Integer.numberOfTrailingZeros(kindsSeen) : kinds[entry(buffer)]];
    }

    public Object owner(int buffer) {
        return requireNonNull(owners[entry(buffer)]);
    }

    /** Where a buffer starts within its owner. A byte buffer counts from its position. */
    public long offset(int buffer) {
        return offsets[entry(buffer)] + beyondEntry(buffer);
    }

    /** Where a buffer in native memory starts. */
    public long address(int buffer) {
        return addresses[entry(buffer)] + beyondEntry(buffer);
    }

    /** Each separate buffer's {@link #owner}. It is not a copy. */
    public @Nullable Object[] owners() {
        return owners;
    }

    /** The array of each buffer, all of which must be arrays. It is not a copy. */
    @SuppressWarnings("NullAway")
    public Object[] arrays() {
        if (endToEnd) {
            Object in = owner(0);
            Object out = owner(inputs);
            long inOffset = offset(0);
            long outOffset = offset(inputs);
            setSeparate(inputs, count - inputs, 0);
            for (int i = 0; i < count; i++) {
                set(
                        i,
                        Kind.ARRAY,
                        i < inputs ? in : out,
                        i < inputs ? inOffset + i * length : outOffset + (i - inputs) * length);
            }
        }
        return owners;
    }

    /** Each separate buffer's {@link #address}. It is not a copy. */
    public long[] addresses() {
        return addresses;
    }

    /** Each separate buffer's {@link #offset}. It is not a copy. */
    public long[] offsets() {
        return offsets;
    }

    /** A view of {@link #addresses}. */
    public MemorySegment addressBytes() {
        return addressBytes;
    }

    /** The owner as a segment, which may have to be made. */
    public MemorySegment segment(int buffer) {
        Object owner = owner(buffer);
        return owner instanceof byte[] array
                ? MemorySegment.ofArray(array)
                : owner instanceof ByteBuffer bytes ? MemorySegment.ofBuffer(bytes) : (MemorySegment) owner;
    }

    /** Copies this many bytes of a buffer, from {@code start} on, to an array. */
    public void read(int buffer, long start, byte[] to, int index, int bytes) {
        Object owner = owner(buffer);
        long at = offset(buffer) + start;
        if (owner instanceof byte[] array) {
            System.arraycopy(array, (int) at, to, index, bytes);
        } else if (owner instanceof ByteBuffer source) {
            source.get(source.position() + (int) at, to, index, bytes);
        } else {
            MemorySegment.copy((MemorySegment) owner, JAVA_BYTE, at, to, index, bytes);
        }
    }

    /** Reverses {@link #read}. */
    public void write(int buffer, long start, byte[] from, int index, int bytes) {
        Object owner = owner(buffer);
        long at = offset(buffer) + start;
        if (owner instanceof byte[] array) {
            System.arraycopy(from, index, array, (int) at, bytes);
        } else if (owner instanceof ByteBuffer target) {
            target.put(target.position() + (int) at, from, index, bytes);
        } else {
            MemorySegment.copy(from, index, (MemorySegment) owner, JAVA_BYTE, at, bytes);
        }
    }

    /** Copies this many bytes of each input to the start of the tile with its number. */
    public void readInputs(long start, byte[][] tiles, int bytes) {
        for (int i = 0; i < inputs; i++) {
            read(i, start, tiles[i], 0, bytes);
        }
    }

    /** Reverses {@link #readInputs}, for the outputs. */
    public void writeOutputs(long start, byte[][] tiles, int bytes) {
        for (int i = inputs; i < count; i++) {
            write(i, start, tiles[i], 0, bytes);
        }
    }

    /** Whether this many bytes of a buffer, from {@code start} on, equal those at an index of the stage. */
    public boolean holds(int buffer, long start, int index, int bytes) {
        Object owner = owner(buffer);
        long at = offset(buffer) + start;
        if (owner instanceof byte[] array) {
            return Arrays.equals(array, (int) at, (int) at + bytes, scratch.stage(), index, index + bytes);
        }
        if (owner instanceof MemorySegment segment) {
            return MemorySegment.mismatch(segment, at, at + bytes, scratch.stageSegment(), index, (long) index + bytes)
                    < 0;
        }
        byte[] copy = scratch.tiles(1)[0];
        for (int done = 0, piece; done < bytes; done += piece) {
            piece = Math.min(bytes - done, Scratch.tileBytes(1));
            read(buffer, start + done, copy, 0, piece);
            if (!Arrays.equals(copy, 0, piece, scratch.stage(), index + done, index + done + piece)) {
                return false;
            }
        }
        return true;
    }

    public Scratch scratch() {
        return scratch;
    }

    @Override
    public void close() {
        System.arraycopy(NO_OWNERS, 0, owners, 0, held);
        lease.end();
    }
}
