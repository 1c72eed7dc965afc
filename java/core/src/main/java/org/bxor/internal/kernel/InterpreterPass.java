package org.bxor.internal.kernel;

import static org.bxor.internal.math.Integers.ceilDiv;

import java.util.Arrays;
import org.bxor.internal.program.StepTable;

/**
 * The passes that the interpreter makes over a piece of every packet. They take turns at one call site, so C2 compiles each
 * by itself. Inlined together they would occupy it for half a second, and again whenever one met a new case.
 */
enum InterpreterPass {
    STEPS_IN_PLACE {
        @Override
        void run(Interpreter program, Buffers buffers, long start, int bytes) {
            int packetsPerBuffer = program.packetsPerBuffer;
            int packets = program.inputs + program.outputs;
            int[] indexes = buffers.scratch().indexes(program.places);
            Object[] arrays = buffers.listedOwners();
            long[] offsets = buffers.offsets();
            // One flat loop, since getting into an inner one would cost more than its body.
            int shift = Integer.numberOfTrailingZeros(packetsPerBuffer);
            for (int packet = 0; packet < packets; packet++) {
                indexes[packet] = (int) (offsets[packet >> shift] + (start << shift))
                        + (packet & (packetsPerBuffer - 1)) * Routine.LINE;
            }
            boolean hasSlots = program.places > packets;
            int slotIndex =
                    packetsPerBuffer == 1 && indexes[0] <= Scratch.tileBytes(program.places) - bytes ? indexes[0] : 0;
            Arrays.fill(indexes, packets, program.places, slotIndex);
            XorLoops faster = program.fasterLoops(packetsPerBuffer, bytes);
            byte[][] tiles = hasSlots ? buffers.scratch().tiles(program.places) : NO_TILES;
            StepRunner.run(program, faster, arrays, packets, packetsPerBuffer, tiles, indexes, bytes);
        }
    },
    TILES_IN {
        @Override
        void run(Interpreter program, Buffers buffers, long start, int bytes) {
            BufferCopies.readInputs(buffers, start, buffers.scratch().tiles(program.places), bytes);
        }
    },
    STEPS_ON_TILES {
        @Override
        void run(Interpreter program, Buffers buffers, long start, int bytes) {
            int whole = ceilDiv(bytes, Routine.LINE) * Routine.LINE;
            StepRunner.run(
                    program,
                    program.fasterLoops(1, whole),
                    NO_TILES,
                    0,
                    1,
                    buffers.scratch().tiles(program.places),
                    ZEROS,
                    whole);
        }
    },
    TILES_OUT {
        @Override
        void run(Interpreter program, Buffers buffers, long start, int bytes) {
            BufferCopies.writeOutputs(buffers, start, buffers.scratch().tiles(program.places), bytes);
        }
    },
    LINES_IN {
        @Override
        void run(Interpreter program, Buffers buffers, long start, int bytes) {
            int packetsPerBuffer = program.packetsPerBuffer;
            byte[][] tiles = buffers.scratch().tiles(program.places);
            for (int i = 0; i < buffers.inputs(); i++) {
                boolean isArray = buffers.kind(i) == Buffers.Kind.ARRAY;
                byte[] groups =
                        isArray ? (byte[]) buffers.owner(i) : buffers.scratch().stage();
                int first = isArray ? (int) (buffers.offset(i) + start * packetsPerBuffer) : 0;
                if (!isArray) {
                    BufferCopies.read(buffers, i, start * packetsPerBuffer, groups, 0, bytes * packetsPerBuffer);
                }
                for (int line = 0; line < packetsPerBuffer; line++) {
                    copyLines(
                            groups,
                            first + line * Routine.LINE,
                            packetsPerBuffer,
                            tiles[i * packetsPerBuffer + line],
                            0,
                            1,
                            bytes);
                }
            }
        }
    },
    LINES_OUT {
        @Override
        void run(Interpreter program, Buffers buffers, long start, int bytes) {
            int packetsPerBuffer = program.packetsPerBuffer;
            byte[][] tiles = buffers.scratch().tiles(program.places);
            for (int i = buffers.inputs(); i < buffers.count(); i++) {
                boolean isArray = buffers.kind(i) == Buffers.Kind.ARRAY;
                byte[] groups =
                        isArray ? (byte[]) buffers.owner(i) : buffers.scratch().stage();
                int first = isArray ? (int) (buffers.offset(i) + start * packetsPerBuffer) : 0;
                for (int line = 0; line < packetsPerBuffer; line++) {
                    copyLines(
                            tiles[i * packetsPerBuffer + line],
                            0,
                            1,
                            groups,
                            first + line * Routine.LINE,
                            packetsPerBuffer,
                            bytes);
                }
                if (!isArray) {
                    BufferCopies.write(buffers, i, start * packetsPerBuffer, groups, 0, bytes * packetsPerBuffer);
                }
            }
        }
    },
    STAGE_IN {
        @Override
        void run(Interpreter program, Buffers buffers, long start, int bytes) {
            int length = (int) buffers.length();
            int together = buffers.liesEndToEnd() ? buffers.inputs() : 1;
            for (int i = 0; i < buffers.inputs(); i += together) {
                BufferCopies.read(buffers, i, 0, buffers.scratch().stage(), i * length, together * length);
            }
        }
    },
    STEPS_ON_STAGE {
        @Override
        void run(Interpreter program, Buffers buffers, long start, int bytes) {
            ShortPacketLoops.walk(program, buffers.scratch().stage(), bytes);
        }
    },
    STAGE_OUT {
        @Override
        void run(Interpreter program, Buffers buffers, long start, int bytes) {
            int length = (int) buffers.length();
            int together = buffers.liesEndToEnd() ? buffers.count() - buffers.inputs() : 1;
            for (int i = buffers.inputs(); i < buffers.count(); i += together) {
                BufferCopies.write(buffers, i, 0, buffers.scratch().stage(), i * length, together * length);
            }
        }
    };

    /** With no tile to fit. A longer piece gets into each loop less often, but falls out of the first-level cache. */
    private static final int PIECE_WITHOUT_SLOTS = 4 << 10;

    private static final int[] ZEROS = new int[StepTable.MAX_PLACES];
    private static final byte[][] NO_TILES = {};
    private static final InterpreterPass[] IN_PLACE = {STEPS_IN_PLACE};
    private static final InterpreterPass[] STAGED = {STAGE_IN, STEPS_ON_STAGE, STAGE_OUT};
    private static final InterpreterPass[] TILED = {TILES_IN, STEPS_ON_TILES, TILES_OUT};
    private static final InterpreterPass[] INTERLEAVED = {LINES_IN, STEPS_ON_TILES, LINES_OUT};

    static InterpreterPass[] of(Interpreter.Route route, int packetsPerBuffer) {
        return route == Interpreter.Route.IN_PLACE
                ? IN_PLACE
                : route == Interpreter.Route.STAGED ? STAGED : packetsPerBuffer == 1 ? TILED : INTERLEAVED;
    }

    /** How much of each packet to do at a time. Slots are spread out as the packets are. */
    static int bytesInPlace(Interpreter program) {
        return program.places == program.inputs + program.outputs
                ? PIECE_WITHOUT_SLOTS
                : Math.max(Routine.LINE, Scratch.tileBytes(program.places) / program.packetsPerBuffer);
    }

    /** Works on this many bytes of each packet, from {@code start} on. */
    abstract void run(Interpreter program, Buffers buffers, long start, int bytes);

    /** Each pitch is in lines. */
    private static void copyLines(byte[] from, int at, int fromPitch, byte[] to, int target, int toPitch, int bytes) {
        for (int done = 0; done < bytes; done += Routine.LINE) {
            System.arraycopy(from, at + done * fromPitch, to, target + done * toPitch, Routine.LINE);
        }
    }
}
