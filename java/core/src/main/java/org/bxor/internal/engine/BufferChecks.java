package org.bxor.internal.engine;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.util.function.IntFunction;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.Segments;
import org.jspecify.annotations.Nullable;

/** The checks on buffers that come before anything is written. None allocates, unless it fails. */
public final class BufferChecks {
    /** For a length: each buffer is the whole of its segment, and all are as long as the first. */
    public static final long WHOLE = -1;

    private BufferChecks() {}

    /** Refuses an output that is read-only, or that overlaps the input. */
    static void checkEndToEnd(
            MemorySegment in, long inOffset, long inBytes, MemorySegment out, long outOffset, long outBytes) {
        if (out.isReadOnly()) {
            throw new IllegalArgumentException("the output is read-only");
        }
        // The address of a heap segment is its offset in its array, so ranges compare alike for both kinds.
        long inStart = in.address() + inOffset;
        long outStart = out.address() + outOffset;
        boolean rangesMeet = inStart < outStart + outBytes && outStart < inStart + inBytes;
        if (rangesMeet && in.asOverlappingSlice(out).isPresent()) {
            throw new IllegalArgumentException("the input and the output overlap");
        }
    }

    /**
     * Checks and sets separate buffers, whose {@linkplain Buffers#owners owners} are what the caller gave: segments, byte
     * buffers from their positions to their limits, or byte arrays.
     *
     * @param names what messages call each buffer
     */
    public static void addAll(Buffers buffers, long offset, long length, IntFunction<String> names) {
        Object first = buffers.owners()[0];
        boolean areAlike = first instanceof byte[] array
                ? addArrays(buffers, offset, length == WHOLE ? array.length : length, length == WHOLE)
                : length == WHOLE
                        && (first instanceof MappedByteBuffer direct
                                ? addDirect(buffers, direct.remaining())
                                : first != null
                                        && Segments.isUnmappedNative(first)
                                        && addNative(buffers, ((MemorySegment) first).byteSize()));
        for (int i = 0; !areAlike && i < buffers.held(); i++) {
            add(buffers, i, buffers.owners()[i], offset, length, names);
        }
    }

    // These three are for the usual calls, with buffers of one kind and no fault. They leave all others to add().

    private static boolean addArrays(Buffers buffers, long offset, long length, boolean whole) {
        @Nullable Object[] owners = buffers.owners();
        for (int i = 0, held = buffers.held(); i < held; i++) {
            if (!(owners[i] instanceof byte[] array)
                    || (whole ? array.length != length : array.length - offset < length)) {
                return false;
            }
        }
        buffers.setAll(Buffers.Kind.ARRAY, offset, length);
        return true;
    }

    private static boolean addNative(Buffers buffers, long length) {
        @Nullable Object[] owners = buffers.owners();
        long[] addresses = buffers.addresses();
        for (int i = 0, held = buffers.held(), inputs = buffers.inputs(); i < held; i++) {
            Object owner = owners[i];
            if (owner == null || !Segments.isUnmappedNative(owner)) {
                return false;
            }
            MemorySegment segment = (MemorySegment) owner;
            if (segment.byteSize() != length
                    || (segment.isReadOnly() && i >= inputs)
                    || !Segments.staysAtItsAddress(segment)
                    || !Segments.isUsable(segment)) {
                return false;
            }
            addresses[i] = segment.address();
        }
        buffers.setAll(Buffers.Kind.ADDRESS, 0, length);
        return true;
    }

    private static boolean addDirect(Buffers buffers, int length) {
        @Nullable Object[] owners = buffers.owners();
        long[] addresses = buffers.addresses();
        for (int i = 0, held = buffers.held(), inputs = buffers.inputs(); i < held; i++) {
            if (!(owners[i] instanceof MappedByteBuffer direct)
                    || direct.remaining() != length
                    || (i >= inputs && direct.isReadOnly())) {
                return false;
            }
            addresses[i] = lastingAddressOf(direct);
            if (addresses[i] == 0) {
                return false;
            }
        }
        buffers.setAll(Buffers.Kind.ADDRESS, 0, length);
        return true;
    }

    private static void add(
            Buffers buffers, int buffer, @Nullable Object given, long offset, long length, IntFunction<String> names) {
        long size;
        boolean isReadOnly;
        if (given instanceof byte[] array) {
            size = array.length;
            isReadOnly = false;
            buffers.set(buffer, array, offset);
        } else if (given instanceof ByteBuffer bytes) {
            size = bytes.remaining();
            isReadOnly = setBytes(buffers, buffer, bytes, offset, names);
        } else {
            MemorySegment segment = (MemorySegment) given;
            if (segment == null || !Segments.isUsable(segment)) {
                throw unusable(segment, names.apply(buffer));
            }
            size = segment.byteSize();
            isReadOnly = segment.isReadOnly();
            buffers.set(buffer, segment, offset);
        }
        if (buffer == 0) {
            buffers.setLength(length == WHOLE ? size : length);
        }
        if (length == WHOLE ? size != buffers.length() : length > size - offset) {
            throw misfit(buffer, size, offset, length, buffers.length(), names);
        }
        if (isReadOnly && buffer >= buffers.inputs() && buffer < buffers.count()) {
            throw new IllegalArgumentException(names.apply(buffer) + " is read-only");
        }
    }

    /** Returns whether the buffer is read-only. */
    private static boolean setBytes(
            Buffers buffers, int buffer, ByteBuffer bytes, long offset, IntFunction<String> names) {
        if (bytes.hasArray()) {
            buffers.set(buffer, bytes.array(), offset + bytes.arrayOffset() + bytes.position());
            return false;
        }
        long address = bytes instanceof MappedByteBuffer direct ? lastingAddressOf(direct) : 0;
        if (address != 0) {
            buffers.setDirect(buffer, bytes, offset, address);
        } else {
            add(buffers, buffer, MemorySegment.ofBuffer(bytes), offset, names);
        }
        return bytes.isReadOnly();
    }

    /** Returns 0 unless the buffer is usable and stays at its address. The segment never leaves this, so C2 does not allocate it. */
    private static long lastingAddressOf(MappedByteBuffer direct) {
        MemorySegment segment = MemorySegment.ofBuffer(direct);
        return Segments.staysAtItsAddress(segment) && Segments.isUsable(segment) ? segment.address() : 0;
    }

    private static void add(
            Buffers buffers, int buffer, MemorySegment segment, long offset, IntFunction<String> names) {
        if (!Segments.isUsable(segment)) {
            throw unusable(segment, names.apply(buffer));
        }
        buffers.set(buffer, segment, offset);
    }

    private static RuntimeException unusable(@Nullable MemorySegment segment, String name) {
        if (segment == null) {
            return new NullPointerException(name + " is null");
        }
        return segment.isAccessibleBy(Thread.currentThread())
                ? new IllegalStateException(name + " is in an arena that is closed")
                : new WrongThreadException(name + " is confined to another thread");
    }

    private static RuntimeException misfit(
            int buffer, long size, long offset, long length, long firstLength, IntFunction<String> names) {
        return length == WHOLE
                ? new IllegalArgumentException(names.apply(0) + " and " + names.apply(buffer) + " differ in length: "
                        + firstLength + " and " + size + " bytes")
                : new IndexOutOfBoundsException(
                        names.apply(buffer) + " has " + size + " bytes, but the range ends at " + (offset + length));
    }

    /** Refuses an output that overlaps any other buffer. */
    public static void checkApart(Buffers buffers, IntFunction<String> names) {
        int held = buffers.held();
        long length = buffers.length();
        if (length == 0) {
            return;
        }
        long[] starts = buffers.areAll(Buffers.Kind.ADDRESS) ? buffers.addresses() : startsOf(buffers, names);
        int[] order = buffers.scratch().order(held);
        if (!areInOrderAndApart(order, starts, held, length)) {
            sortAndCheck(buffers, order, starts, names);
        }
    }

    private static void sortAndCheck(Buffers buffers, int[] order, long[] starts, IntFunction<String> names) {
        sort(order, starts, buffers.held());
        for (int i = 1; i < buffers.held(); i++) {
            for (int j = i - 1;
                    j >= 0 && Long.compareUnsigned(starts[order[i]] - starts[order[j]], buffers.length()) < 0;
                    j--) {
                checkPair(buffers, order[i], order[j], names);
            }
        }
    }

    /** For a range of an array, a number that is near those of the same array's neighbouring ranges, and seldom near any other. */
    private static long[] startsOf(Buffers buffers, IntFunction<String> names) {
        long[] starts = buffers.scratch().words(buffers.held());
        @Nullable Object[] owners = buffers.owners();
        long[] offsets = buffers.offsets();
        for (int i = 0, held = buffers.held(); i < held; i++) {
            if (owners[i] instanceof byte[] array) {
                starts[i] = Long.MIN_VALUE + ((long) System.identityHashCode(array) << 31) + offsets[i];
            } else if (buffers.kind(i) != Buffers.Kind.OTHER_HEAP) {
                starts[i] = buffers.address(i);
            } else {
                // It may hide its array.
                for (int other = 0; other < buffers.held(); other++) {
                    checkPair(buffers, i, other, names);
                }
                starts[i] = Long.MIN_VALUE + i * buffers.length();
            }
        }
        return starts;
    }

    /** Callers tend to bring the same buffers again, and then the last call's order holds. */
    private static boolean areInOrderAndApart(int[] order, long[] starts, int count, long length) {
        long end = Long.MIN_VALUE;
        for (int i = 0; i < count; i++) {
            long start = starts[order[i]];
            if (start < end) {
                return false;
            }
            end = start + length;
        }
        return true;
    }

    /** Shell's method, in place. */
    private static void sort(int[] order, long[] keys, int count) {
        for (int gap = (count / 3) | 1; gap > 0; gap = gap == 1 ? 0 : (gap / 3) | 1) {
            for (int i = gap; i < count; i++) {
                int moved = order[i];
                int at = i;
                for (; at >= gap && keys[order[at - gap]] > keys[moved]; at -= gap) {
                    order[at] = order[at - gap];
                }
                order[at] = moved;
            }
        }
    }

    private static void checkPair(Buffers buffers, int one, int another, IntFunction<String> names) {
        int later = Math.max(one, another);
        int output = later < buffers.count() ? later : Math.min(one, another);
        if (one == another || output < buffers.inputs() || output >= buffers.count()) {
            return;
        }
        int other = one + another - output;
        MemorySegment first = buffers.segment(output).asSlice(buffers.offset(output), buffers.length());
        MemorySegment second = buffers.segment(other).asSlice(buffers.offset(other), buffers.length());
        if (first.asOverlappingSlice(second).isPresent()) {
            boolean same = Segments.areOfOneArray(first, second) && first.address() == second.address();
            throw new IllegalArgumentException(
                    names.apply(output) + (same ? " is the same array as " : " overlaps ") + names.apply(other));
        }
    }
}
