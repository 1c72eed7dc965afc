package org.bxor.internal.kernel.ffm;

import java.lang.foreign.MemorySegment;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.Interpreter;
import org.jspecify.annotations.Nullable;

/**
 * A {@code struct bxor_program}, and how to call it.
 *
 * @param segment generated code, or steps to walk. Those stay on the heap, so that short-lived matrices hold no native memory
 * @param group every piece of a buffer is a multiple of this, but for the last
 * @param lengthPerCall the most of each buffer that one critical call may take
 * @param inJava the same program, for arrays that cannot be pinned
 */
record NativeProgram(
        MemorySegment segment,
        int group,
        long lengthPerCall,
        boolean fitsStack,
        @Nullable Interpreter inJava) {
    MemorySegment room(Buffers buffers) {
        return fitsStack ? MemorySegment.NULL : buffers.scratch().nativeRoom();
    }
}
