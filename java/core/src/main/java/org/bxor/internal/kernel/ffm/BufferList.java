package org.bxor.internal.kernel.ffm;

import org.bxor.internal.kernel.Buffers;

/** The words of a {@code struct bxor_list}: a header, and then a base and an offset for each buffer. */
final class BufferList {
    static final int START = 0;
    static final int LENGTH = 1;
    static final int WHOLE_LENGTH = 2;
    static final int BASES = 3;
    static final int CODE = 4;
    static final int STEPS = 5;
    static final int SCRATCH = 6;
    private static final int HEADER = 7;

    private BufferList() {}

    /** With room for this many more words behind it. */
    static long[] of(Buffers buffers, int moreWords) {
        long[] list = buffers.scratch().words(wordsOf(buffers) + moreWords);
        list[WHOLE_LENGTH] = buffers.length();
        return list;
    }

    static int wordsOf(Buffers buffers) {
        return HEADER + 2 * buffers.count();
    }

    static int baseOf(int buffer) {
        return HEADER + 2 * buffer;
    }

    static int offsetOf(int buffer) {
        return HEADER + 2 * buffer + 1;
    }
}
