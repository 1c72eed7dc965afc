package org.bxor.internal.kernel;

import java.lang.foreign.MemorySegment;

/**
 * The passes that the floor makes over a piece of every packet. They take turns at one call site, so C2 compiles each
 * by itself. Inlined together they would occupy it for half a second, and again whenever one met a new case.
 */
enum FloorPass {
    TILES_IN {
        @Override
        void run(JavaFloor floor, Buffers buffers, long start, int bytes) {
            MemorySegment[] tiles = buffers.scratch().tiles(floor.places).segments;
            for (int i = 0; i < buffers.inputs(); i++) {
                MemorySegment.copy(buffers.segment(i), buffers.offset(i) + start, tiles[i], 0, bytes);
            }
        }
    },
    TILE_STEPS {
        @Override
        void run(JavaFloor floor, Buffers buffers, long start, int bytes) {
            TileLoops.walk(
                    floor, buffers.scratch().tiles(floor.places).words, Math.ceilDiv(bytes, Routine.LINE) * LINE_WORDS);
        }
    },
    TILES_OUT {
        @Override
        void run(JavaFloor floor, Buffers buffers, long start, int bytes) {
            MemorySegment[] tiles = buffers.scratch().tiles(floor.places).segments;
            for (int i = buffers.inputs(); i < buffers.count(); i++) {
                MemorySegment.copy(tiles[i], 0, buffers.segment(i), buffers.offset(i) + start, bytes);
            }
        }
    },
    LINES_IN {
        @Override
        void run(JavaFloor floor, Buffers buffers, long start, int bytes) {
            int lines = floor.lines;
            long[][] tiles = buffers.scratch().tiles(floor.places).words;
            long[] groups = buffers.scratch().words(lines * bytes / Long.BYTES);
            for (int i = 0; i < buffers.inputs(); i++) {
                MemorySegment.copy(
                        buffers.segment(i),
                        buffers.offset(i) + start * lines,
                        buffers.scratch().wordBytes(),
                        0,
                        (long) bytes * lines);
                for (int line = 0; line < lines; line++) {
                    copyLines(groups, line * LINE_WORDS, lines, tiles[i * lines + line], 0, 1, bytes / Routine.LINE);
                }
            }
        }
    },
    LINES_OUT {
        @Override
        void run(JavaFloor floor, Buffers buffers, long start, int bytes) {
            int lines = floor.lines;
            long[][] tiles = buffers.scratch().tiles(floor.places).words;
            long[] groups = buffers.scratch().words(lines * bytes / Long.BYTES);
            for (int i = buffers.inputs(); i < buffers.count(); i++) {
                for (int line = 0; line < lines; line++) {
                    copyLines(tiles[i * lines + line], 0, 1, groups, line * LINE_WORDS, lines, bytes / Routine.LINE);
                }
                MemorySegment.copy(
                        buffers.scratch().wordBytes(),
                        0,
                        buffers.segment(i),
                        buffers.offset(i) + start * lines,
                        (long) bytes * lines);
            }
        }
    },
    SHORT_IN {
        @Override
        void run(JavaFloor floor, Buffers buffers, long start, int bytes) {
            int together = buffers.liesEndToEnd() ? buffers.inputs() : 1;
            for (int i = 0; i < buffers.inputs(); i += together) {
                MemorySegment.copy(
                        buffers.segment(i),
                        buffers.offset(i),
                        buffers.scratch().stage(),
                        i * buffers.length(),
                        together * buffers.length());
            }
        }
    },
    SHORT_STEPS {
        @Override
        void run(JavaFloor floor, Buffers buffers, long start, int bytes) {
            ShortPacketLoops.walk(floor, buffers.scratch().stageArray(), bytes);
        }
    },
    SHORT_OUT {
        @Override
        void run(JavaFloor floor, Buffers buffers, long start, int bytes) {
            int together = buffers.liesEndToEnd() ? buffers.count() - buffers.inputs() : 1;
            for (int i = buffers.inputs(); i < buffers.count(); i += together) {
                MemorySegment.copy(
                        buffers.scratch().stage(),
                        i * buffers.length(),
                        buffers.segment(i),
                        buffers.offset(i),
                        together * buffers.length());
            }
        }
    };

    private static final int LINE_WORDS = Routine.LINE / Long.BYTES;

    /** Works on so many bytes of each packet, from {@code start} on. */
    abstract void run(JavaFloor floor, Buffers buffers, long start, int bytes);

    /** Each pitch is in lines. */
    private static void copyLines(long[] from, int at, int fromPitch, long[] to, int target, int toPitch, int count) {
        for (int line = 0; line < count; line++, at += fromPitch * LINE_WORDS, target += toPitch * LINE_WORDS) {
            System.arraycopy(from, at, to, target, LINE_WORDS);
        }
    }
}
