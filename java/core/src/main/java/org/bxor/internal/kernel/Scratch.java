package org.bxor.internal.kernel;

import static java.util.Objects.requireNonNull;

import org.bxor.internal.program.StepTable;
import org.jspecify.annotations.Nullable;

/**
 * The working memory of one call at a time. Each part is made when it is first needed, and has a bound. None is
 * direct memory, of which the host may have little, and which may wait for ever once it is dropped.
 */
public final class Scratch {
    /** The size of {@link #stage}. */
    public static final int STAGE_BYTES = StepTable.MAX_PLACES * Routine.LINE;

    /** Memory that the collector does not free. */
    public interface OffHeap {
        /** Frees what only this call needed. */
        void endCall();

        void free();
    }

    private static final int LONG_TILE = 2048;
    private static final int SHORT_TILE = 256;
    /** More long tiles than this would not fit the second-level cache. */
    private static final int MAX_LONG_TILES = 384;
    /** With these and its header an array fills whole cache lines, so that all tiles lie alike within a line. */
    private static final int TILE_PADDING = 48;

    private byte[][] longTiles = {};
    private byte[][] shortTiles = {};
    private byte[] stage = {};
    private @Nullable Object stageSegment;
    private @Nullable OffHeap offHeap;
    private final @Nullable Object[] listsAndViews = new Object[4];
    private int[] order = {};
    private int ordered;
    private int[] indexes = {};
    private long[] words = {};
    private @Nullable Object[] arenas = {};

    Scratch() {}

    public static int tileBytes(int places) {
        return places <= MAX_LONG_TILES ? LONG_TILE : SHORT_TILE;
    }

    /** An array for each of this many places. */
    public byte[][] tiles(int places) {
        int bytes = tileBytes(places);
        byte[][] tiles = bytes == LONG_TILE ? longTiles : shortTiles;
        if (tiles.length < places) {
            tiles = new byte[Math.min(places + places / 4, StepTable.MAX_PLACES)][bytes + TILE_PADDING];
            longTiles = bytes == LONG_TILE ? tiles : longTiles;
            shortTiles = bytes == LONG_TILE ? shortTiles : tiles;
        }
        return tiles;
    }

    /** For copies of buffers that a kernel cannot reach where they lie. */
    public byte[] stage() {
        if (stage.length == 0) {
            stage = new byte[STAGE_BYTES];
        }
        return stage;
    }

    Object stageSegment() {
        if (stageSegment == null) {
            stageSegment = Segments.view(stage());
        }
        return stageSegment;
    }

    /** A segment of one of the two lists of addresses that calls use. C2 does not always remove one that is made for each call. */
    @SuppressWarnings("ReferenceEquality")
    public Object viewOf(long[] list) {
        int slot = list == words ? 0 : 2;
        if (listsAndViews[slot] != list) {
            listsAndViews[slot + 1] = Segments.view(list);
            listsAndViews[slot] = list;
        }
        return requireNonNull(listsAndViews[slot + 1]);
    }

    public @Nullable OffHeap offHeap() {
        return offHeap;
    }

    public void attach(OffHeap memory) {
        offHeap = memory;
    }

    void endCall(boolean isUsedAgain) {
        if (offHeap != null) {
            offHeap.endCall();
            if (!isUsedAgain) {
                offHeap.free();
                offHeap = null;
            }
        }
    }

    /** At least this many words, of any content. */
    public long[] words(int count) {
        if (words.length < count) {
            words = new long[count];
        }
        return words;
    }

    /** At least this many ints, of any content. */
    public int[] indexes(int count) {
        if (indexes.length < count) {
            indexes = new int[count];
        }
        return indexes;
    }

    /** Room for a segment of each of this many arenas. Whoever fills it clears it. */
    public @Nullable Object[] arenas(int count) {
        if (arenas.length < count) {
            arenas = new Object[count];
        }
        return arenas;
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
