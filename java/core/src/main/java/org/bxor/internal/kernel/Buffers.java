package org.bxor.internal.kernel;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.bxor.internal.program.StepTable;
import org.jspecify.annotations.Nullable;

/**
 * The buffers of one call, all of one length, and its scratch memory. They are numbered: the inputs, then the outputs.
 * It is borrowed for the call, and closing it gives it back.
 *
 * <p>Each buffer is a range of its {@linkplain Memory owner}: the byte array behind it wherever that can be had, and else the
 * segment or byte buffer that the caller gave.
 */
public final class Buffers implements AutoCloseable {
    /** Where a buffer lies, which decides how a kernel may reach it. */
    public enum Kind {
        ARRAY,
        /** A native segment that nothing can move, free or cut short while it is reachable. */
        ADDRESS,
        /** A native segment that another thread can free, or a file, which can be cut short. */
        OTHER_NATIVE,
        /** A direct byte buffer, which does not say which of those it is. */
        DIRECT,
        /** Heap memory that is read-only, or no byte array. */
        OTHER_HEAP
    }

    private static final int FEWEST_OWNERS = 32;
    private static final Object[] NO_OWNERS = new Object[StepTable.MAX_PLACES];
    private static final Kind[] KINDS = Kind.values();

    private final Scratch scratch = new Scratch();
    private final BufferPool.Lease lease;
    private int inputs;
    private int count;
    private int held;
    private long length;
    /** If so, only the first input and the first output are listed. */
    private boolean endToEnd;

    private @Nullable Object[] owners = new Object[FEWEST_OWNERS];
    private long[] offsets = new long[FEWEST_OWNERS];
    private long[] addresses = new long[FEWEST_OWNERS];
    private byte[] kinds = new byte[FEWEST_OWNERS];
    private int kindsSeen;
    /** So many of the first offsets are known to be this. */
    private int commonCount;

    private long commonOffset;
    private boolean differs;

    Buffers(BufferPool.Lease lease) {
        this.lease = lease;
    }

    public static Buffers borrow() {
        return BufferPool.borrow();
    }

    public void setEndToEnd(
            Object in, long inOffset, int inputs, Object out, long outOffset, int outputs, long length) {
        this.inputs = inputs;
        this.length = length;
        count = inputs + outputs;
        held = 2;
        endToEnd = true;
        kindsSeen = 0;
        set(0, in, inOffset);
        set(1, out, outOffset);
    }

    /**
     * Makes room for separate buffers, each of which must then be set.
     *
     * @param checkedOnly further buffers, after the outputs, that are only checked
     */
    public void setSeparate(int inputs, int outputs, int checkedOnly) {
        int all = inputs + outputs + checkedOnly;
        if (owners.length < all) {
            addresses = new long[all];
            offsets = new long[all];
            commonCount = 0;
            kinds = new byte[all];
            owners = new Object[all];
        }
        this.inputs = inputs;
        count = inputs + outputs;
        held = all;
        endToEnd = false;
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

    public void set(int buffer, Object owner, long offset) {
        if (owner instanceof byte[]) {
            set(buffer, Kind.ARRAY, owner, offset);
        } else if (owner instanceof ByteBuffer bytes) {
            set(buffer, bytes.isDirect() ? Kind.DIRECT : Kind.OTHER_HEAP, owner, offset);
        } else {
            setSegment(buffer, owner, offset);
        }
    }

    private void setSegment(int buffer, Object segment, long offset) {
        byte[] array = Segments.arrayOf(segment);
        addresses[buffer] = Segments.address(segment) + offset;
        if (array != null) {
            set(buffer, Kind.ARRAY, array, addresses[buffer]);
        } else {
            set(
                    buffer,
                    Segments.staysAtItsAddress(segment)
                            ? Kind.ADDRESS
                            : Segments.isNative(segment) ? Kind.OTHER_NATIVE : Kind.OTHER_HEAP,
                    segment,
                    offset);
        }
    }

    /** Sets all buffers at once, whose owners are filled in, and whose {@link #offsets} are to be. */
    @SuppressWarnings("EnumOrdinal")
    public void setAll(Kind kind, long length) {
        this.length = length;
        kindsSeen = 1 << kind.ordinal();
        commonCount = 0;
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

    public void setLength(long length) {
        this.length = length;
    }

    @SuppressWarnings("EnumOrdinal")
    public boolean areAll(Kind kind) {
        return kindsSeen == 1 << kind.ordinal();
    }

    /** For a routine that compares. It holds until these buffers are given back. */
    public void noteDifference(boolean isFound) {
        differs |= isFound;
    }

    public boolean hasDifference() {
        return differs;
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

    /** Separate buffers, with those that are only checked. */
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

    /** Where a buffer starts within its owner. */
    public long offset(int buffer) {
        return offsets[entry(buffer)] + beyondEntry(buffer);
    }

    /** Where a buffer in a native segment starts. */
    public long address(int buffer) {
        return addresses[entry(buffer)] + beyondEntry(buffer);
    }

    /** Each separate buffer's {@link #owner}. It is not a copy. */
    public @Nullable Object[] owners() {
        return owners;
    }

    /** The owner of each buffer, even of those that lie end to end. It is not a copy. */
    @SuppressWarnings("NullAway")
    public Object[] listedOwners() {
        if (endToEnd) {
            Object in = owner(0);
            Object out = owner(inputs);
            long inOffset = offset(0);
            long outOffset = offset(inputs);
            setSeparate(inputs, count - inputs, 0);
            for (int i = 0; i < count; i++) {
                set(i, i < inputs ? in : out, i < inputs ? inOffset + i * length : outOffset + (i - inputs) * length);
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

    public Scratch scratch() {
        return scratch;
    }

    @Override
    public void close() {
        System.arraycopy(NO_OWNERS, 0, owners, 0, held);
        differs = false;
        scratch.endCall(lease.isPooled());
        lease.end();
    }
}
