package org.bxor.internal.kernel;

import org.bxor.internal.program.Steps;
import org.bxor.internal.program.Table;

/**
 * Runs any program on any buffers in plain Java, and is fast almost at once. Packets are copied to scratch memory and
 * back, so the loops see one kind of memory, whatever the caller brings.
 */
public final class JavaFloor extends Routine {
    private static final FloorPass[] SHORT = {FloorPass.SHORT_IN, FloorPass.SHORT_STEPS, FloorPass.SHORT_OUT};
    private static final FloorPass[] TILED = {FloorPass.TILES_IN, FloorPass.TILE_STEPS, FloorPass.TILES_OUT};
    private static final FloorPass[] INTERLEAVED = {FloorPass.LINES_IN, FloorPass.TILE_STEPS, FloorPass.LINES_OUT};

    final int[] steps;
    final int firstWord;
    final int endWord;
    final int places;

    public JavaFloor(Table table, int lines) {
        super(table.inputs(), table.outputs(), lines);
        steps = table.words();
        firstWord = 0;
        endWord = steps.length;
        places = table.places();
    }

    JavaFloor(Steps rows) {
        super(rows.inputs(), rows.outputs(), 1);
        steps = rows.words();
        firstWord = Steps.FIRST;
        endWord = rows.end();
        places = inputs + outputs;
    }

    @Override
    public void run(Buffers buffers) {
        long length = buffers.length() / lines;
        // A single group of lines lies just as its packets would end to end.
        boolean isShort =
                length <= (lines == 1 ? ShortPacketLoops.LONGEST : LINE) && length * places <= Scratch.STAGE_BYTES;
        FloorPass[] passes = isShort ? SHORT : lines == 1 ? TILED : INTERLEAVED;
        int tile = Scratch.tileBytes(places);
        for (long start = 0; start < length; start += tile) {
            for (FloorPass pass : passes) {
                pass.run(this, buffers, start, (int) Math.min(tile, length - start));
            }
        }
    }
}
