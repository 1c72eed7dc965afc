package org.bxor.internal.kernel;

import java.lang.foreign.MemorySegment;
import org.bxor.internal.program.Table;
import org.jspecify.annotations.Nullable;

/**
 * The working memory of one call at a time. Each part is made when it is first needed, and has a bound. All of it is
 * on the heap, where the collector frees it when memory is short; dropped direct memory may wait for ever.
 */
public final class Scratch {
    /** The size of {@link #stage}. */
    public static final int STAGE_BYTES = Table.MAX_PLACES * Routine.LINE;

    /** BXOR_SCRATCH_ROOM in bxor.h. */
    public static final int NATIVE_ROOM_BYTES = 384 << 10;

    private final Tiles longTiles = new Tiles(Tiles.LONG_BYTES);
    private final Tiles shortTiles = new Tiles(Tiles.SHORT_BYTES);
    private byte[] stageArray = {};
    private @Nullable MemorySegment stage;
    private @Nullable MemorySegment nativeRoom;
    private int[] order = {};
    private int ordered;
    private long[] words = {};
    private MemorySegment wordBytes = MemorySegment.ofArray(words);

    Scratch() {}

    static int tileBytes(int places) {
        return places <= Tiles.MAX_LONG ? Tiles.LONG_BYTES : Tiles.SHORT_BYTES;
    }

    /** A tile for each of so many places. */
    Tiles tiles(int places) {
        return (tileBytes(places) == Tiles.LONG_BYTES ? longTiles : shortTiles).grownTo(places);
    }

    /** A byte array, for copies of buffers that a kernel cannot reach where they lie. */
    public MemorySegment stage() {
        if (stage == null) {
            stageArray = new byte[STAGE_BYTES];
            stage = MemorySegment.ofArray(stageArray);
        }
        return stage;
    }

    /** What {@link #stage} has returned, as an array. */
    byte[] stageArray() {
        return stageArray;
    }

    /** For a native call that needs more room than its stack has. */
    public MemorySegment nativeRoom() {
        if (nativeRoom == null) {
            nativeRoom = MemorySegment.ofArray(new long[NATIVE_ROOM_BYTES / Long.BYTES]);
        }
        return nativeRoom;
    }

    /** At least so many words, of any content. */
    public long[] words(int count) {
        if (words.length < count) {
            long[] grown = new long[count];
            wordBytes = MemorySegment.ofArray(grown);
            words = grown;
        }
        return words;
    }

    /** The numbers from 0 to one below the count, in the order in which the last call with that count left them. */
    public int[] order(int count) {
        if (order.length < count) {
            order = new int[count];
        }
        for (int i = 0; ordered != count && i < count; i++) {
            order[i] = i;
        }
        ordered = count;
        return order;
    }

    /** What {@link #words} last returned, as a segment. */
    public MemorySegment wordBytes() {
        return wordBytes;
    }
}
