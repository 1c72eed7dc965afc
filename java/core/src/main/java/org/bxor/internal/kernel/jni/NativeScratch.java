package org.bxor.internal.kernel.jni;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import org.bxor.internal.kernel.Memory;
import org.bxor.internal.kernel.Scratch;
import org.bxor.internal.kernel.Segments;
import org.bxor.internal.program.StepTable;
import org.jspecify.annotations.Nullable;

/** The working memory of one native call at a time, off the heap. The system backs only the pages that are used. */
public final class NativeScratch implements Scratch.OffHeap {
    /** BXOR_SCRATCH_ROOM in bxor.h. */
    private static final int ROOM_BYTES = 384 << 10;

    private static final int PROGRAM_BYTES = 512 << 10;

    private static final int STAGE = 0;
    private static final int ADDRESSES = STAGE + Scratch.STAGE_BYTES;
    private static final int PINS = ADDRESSES + StepTable.MAX_PLACES * Long.BYTES;
    private static final int ROOM = PINS + StepTable.MAX_PLACES * PinnedArrays.PIN_BYTES;
    private static final int PROGRAM = ROOM + ROOM_BYTES;

    private final NativeMemory memory = new NativeMemory(PROGRAM + PROGRAM_BYTES);
    private final LongBuffer addresses = part(ADDRESSES, PINS).asLongBuffer();
    private final IntBuffer program = part(PROGRAM, PROGRAM + PROGRAM_BYTES).asIntBuffer();
    final ByteBuffer pins = part(PINS, ROOM);

    private long loadedProgram;
    private @Nullable NativeMemory largeProgram;
    private @Nullable Object stageSegment;

    private NativeScratch() {}

    public static NativeScratch of(Scratch scratch) {
        if (scratch.offHeap() instanceof NativeScratch known) {
            return known;
        }
        NativeScratch made = new NativeScratch();
        scratch.attach(made);
        return made;
    }

    private ByteBuffer part(int start, int end) {
        return memory.bytes.slice(start, end - start).order(ByteOrder.nativeOrder());
    }

    /** Where copies of buffers go. */
    public long stageAddress() {
        return memory.address + STAGE;
    }

    /** The stage starts at its index 0. */
    public ByteBuffer stage() {
        return memory.bytes;
    }

    /** The stage, in the form that an owner can be copied to with no garbage. */
    public Object stageFor(Object owner) {
        if (!Memory.isSegment(owner)) {
            return stage();
        }
        if (stageSegment == null) {
            stageSegment = Segments.view(memory.bytes);
        }
        return stageSegment;
    }

    public long roomAddress() {
        return memory.address + ROOM;
    }

    long pinsAddress() {
        return memory.address + PINS;
    }

    /** Returns the address of a copy of the list. */
    long addressOf(long[] list, int count) {
        addresses.put(0, list, 0, count);
        return memory.address + ADDRESSES;
    }

    /** Returns the address of a program's code, or of a copy of its steps. */
    long addressOf(NativeProgram wanted) {
        if (wanted.isGenerated()) {
            return wanted.code();
        }
        if (loadedProgram != wanted.version()) {
            loadedProgram = 0;
            endCall();
            if (wanted.wordCount() > program.capacity()) {
                largeProgram = new NativeMemory(wanted.wordCount() * Integer.BYTES);
            }
            (largeProgram == null ? program : largeProgram.bytes.asIntBuffer())
                    .put(0, wanted.words(), 0, wanted.wordCount());
            loadedProgram = wanted.version();
        }
        return largeProgram == null ? memory.address + PROGRAM : largeProgram.address;
    }

    @Override
    public void endCall() {
        if (largeProgram != null) {
            largeProgram.close();
            largeProgram = null;
            loadedProgram = 0;
        }
    }

    @Override
    public void free() {
        memory.close();
    }
}
