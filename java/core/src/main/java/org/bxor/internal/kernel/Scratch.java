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

    private static final int MOST_ARGUMENTS = 24;
    private static final int LONG_TILE = 2048;
    private static final int SHORT_TILE = 256;
    /** More long tiles than this would not fit the second-level cache. */
    private static final int MAX_LONG_TILES = 384;
    /** With these and its header an array fills whole cache lines, so that all tiles lie alike within a line. */
    private static final int TILE_PADDING = 48;

    private byte[][] longTiles = {};
    private byte[][] shortTiles = {};
    private byte[] stage = {};
    private MemorySegment stageSegment = MemorySegment.NULL;
    private MemorySegment room = MemorySegment.NULL;
    private int[] order = {};
    private int ordered;
    private int[] indexes = {};
    private long[] words = {};
    private MemorySegment wordBytes = MemorySegment.ofArray(words);
    private final byte[][] arrays = new byte[MOST_ARGUMENTS][0];
    private final @Nullable MemorySegment[] segments = new MemorySegment[MOST_ARGUMENTS];

    Scratch() {}

    public static int tileBytes(int places) {
        return places <= MAX_LONG_TILES ? LONG_TILE : SHORT_TILE;
    }

    /** An array for each of this many places. */
    public byte[][] tiles(int places) {
        int bytes = tileBytes(places);
        byte[][] tiles = bytes == LONG_TILE ? longTiles : shortTiles;
        if (tiles.length < places) {
            tiles = new byte[Math.min(places + places / 4, Table.MAX_PLACES)][bytes + TILE_PADDING];
            longTiles = bytes == LONG_TILE ? tiles : longTiles;
            shortTiles = bytes == LONG_TILE ? shortTiles : tiles;
        }
        return tiles;
    }

    /** For copies of buffers that a kernel cannot reach where they lie. */
    public byte[] stage() {
        if (stage.length == 0) {
            byte[] made = new byte[STAGE_BYTES];
            stageSegment = MemorySegment.ofArray(made);
            stage = made;
        }
        return stage;
    }

    public MemorySegment stageSegment() {
        var _ = stage();
        return stageSegment;
    }

    /** For a native call that needs more room than its stack has. */
    public MemorySegment nativeRoom() {
        if (room.byteSize() == 0) {
            room = MemorySegment.ofArray(new long[NATIVE_ROOM_BYTES / Long.BYTES]);
        }
        return room;
    }

    /** At least this many words, of any content. */
    public long[] words(int count) {
        if (words.length < count) {
            long[] grown = new long[count];
            wordBytes = MemorySegment.ofArray(grown);
            words = grown;
        }
        return words;
    }

    /** What {@link #words} last returned, as a segment. */
    public MemorySegment wordBytes() {
        return wordBytes;
    }

    /** At least this many ints, of any content. */
    public int[] indexes(int count) {
        if (indexes.length < count) {
            indexes = new int[count];
        }
        return indexes;
    }

    /** For the arguments of a native call. Whoever fills it puts empty arrays back. */
    public byte[][] arrays() {
        return arrays;
    }

    /** For the arguments of a native call. Whoever fills it clears it. */
    public @Nullable MemorySegment[] segments() {
        return segments;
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
}
