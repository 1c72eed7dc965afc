package org.bxor.internal.kernel;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.MemorySegment;
import org.bxor.internal.program.Place;
import org.bxor.internal.program.Program;
import org.bxor.internal.program.Table;

/**
 * Walks a program in Java. Tiles are copied into one array first, so that the inner loop sees a single kind of memory
 * and whole 64-byte lines: a call site that meets both heap and native segments loses most of its speed.
 */
final class JavaTable implements Routine {
    static final int LINE = 64;
    private static final int CACHED_BYTES = 32 << 10;

    /** Runs steps whose places are offsets into {@code work}, over a whole number of lines. */
    interface Steps {
        void run(int[] words, byte[] work, int length);
    }

    private final Steps steps;
    private final int inputs;
    private final int outputs;
    private final int tile;
    private final int[] words;

    JavaTable(Program program, Steps steps) {
        this.steps = steps;
        inputs = program.inputs();
        outputs = program.outputs();
        Table table = new Table(program);
        int places = inputs + outputs + table.slots();
        tile = Math.min(Math.max(CACHED_BYTES / places, 4 * LINE), Pool.BUFFER_BYTES / places) & -LINE;
        words = table.words();
        int[] firstOfArea = {0, inputs, inputs + outputs};
        for (int step = 0; step < words.length; step += 2 + words[step]) {
            for (int i = step + 1; i < step + 2 + words[step]; i++) {
                words[i] = (firstOfArea[Place.area(words[i])] + Place.index(words[i])) * tile;
            }
        }
    }

    @Override
    public void run(MemorySegment in, long inOffset, MemorySegment out, long outOffset, long stride, long length) {
        byte[] work = Pool.HEAP.take();
        try {
            for (long start = 0; start < length; start += tile) {
                int bytes = (int) Math.min(tile, length - start);
                for (int i = 0; i < inputs; i++) {
                    MemorySegment.copy(in, JAVA_BYTE, inOffset + i * stride + start, work, i * tile, bytes);
                }
                steps.run(words, work, (bytes + LINE - 1) & -LINE);
                for (int i = 0; i < outputs; i++) {
                    MemorySegment.copy(
                            work, (inputs + i) * tile, out, JAVA_BYTE, outOffset + i * stride + start, bytes);
                }
            }
        } finally {
            Pool.HEAP.give(work);
        }
    }
}
