package org.bxor.internal.kernel;

import java.lang.foreign.MemorySegment;

/** A program made ready for one kernel. Thread-safe. */
public interface Routine {
    /**
     * Computes {@code length} bytes of every output packet. Packet i starts at offset + i · stride. The caller has
     * checked the ranges, and that the output is writable and apart from the input.
     */
    void run(MemorySegment in, long inOffset, MemorySegment out, long outOffset, long stride, long length);
}
