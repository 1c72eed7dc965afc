package org.bxor.internal.kernel;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** What the JDK does not say of segments directly. */
public final class Segments {
    private static final Class<?> ON_BYTE_ARRAY =
            MemorySegment.ofArray(new byte[0]).getClass();

    /** Tests of the class cost less than calls, where a program has used many kinds of segment. */
    private static final Class<?> UNMAPPED_NATIVE = MemorySegment.NULL.getClass();
    /** The one kind of arena that another thread can close at any time. */
    private static final Class<?> SHARED = Arena.ofShared().scope().getClass();

    private Segments() {}

    /** Whether nothing can move, free or cut short a segment while it is reachable, unless the calling thread does. */
    public static boolean staysAtItsAddress(MemorySegment segment) {
        return isUnmappedNative(segment) && segment.scope().getClass() != SHARED;
    }

    public static boolean isUnmappedNative(Object segment) {
        return segment.getClass() == UNMAPPED_NATIVE;
    }

    /** Whether this thread may use a segment now. */
    public static boolean isUsable(MemorySegment segment) {
        return segment.scope().isAlive() && segment.isAccessibleBy(Thread.currentThread());
    }

    public static boolean isOnByteArray(MemorySegment segment) {
        return segment.getClass() == ON_BYTE_ARRAY;
    }

    /** False for read-only segments, which hide their array. */
    @SuppressWarnings("ReferenceEquality")
    public static boolean areOfOneArray(MemorySegment first, MemorySegment second) {
        Object array = first.heapBase().orElse(null);
        return array != null && array == second.heapBase().orElse(null);
    }
}
