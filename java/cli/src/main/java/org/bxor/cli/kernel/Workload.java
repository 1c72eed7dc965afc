package org.bxor.cli.kernel;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.SplittableRandom;
import org.bxor.cli.terminal.JsonFields;

/** One shape on one kernel, with buffers of its own. */
interface Workload {
    /** Its name in two columns of the table, in a chart, and in JSON. */
    record Name(String count, int size, String label, JsonFields fields) {}

    Name name();

    /** The source bytes in one call. */
    long bytes();

    void warmUp();

    void encode();

    void decode();

    /** Copies as many bytes. */
    void copy();

    /** Whether decoding has brought back what was encoded. */
    boolean isIntact();

    /** The ways in which ISA-L can do the same job, or none. It may spoil the buffers. */
    List<Runnable> isal(boolean encoding);

    static MemorySegment randomBytes(long size, long seed, Arena arena) {
        MemorySegment bytes = arena.allocate(size, 64);
        SplittableRandom random = new SplittableRandom(seed);
        for (long at = 0; at < size; at++) {
            bytes.set(JAVA_BYTE, at, (byte) random.nextInt());
        }
        return bytes;
    }
}
