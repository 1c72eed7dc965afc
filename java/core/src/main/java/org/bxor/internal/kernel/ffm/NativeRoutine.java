package org.bxor.internal.kernel.ffm;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Optional;
import java.util.SplittableRandom;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.Interpreter;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.machine.InstructionSet;
import org.bxor.internal.machine.MachineCode;
import org.bxor.internal.matrix.ByteMatrix;
import org.bxor.internal.program.Program;
import org.bxor.internal.program.Steps;
import org.bxor.internal.program.Table;
import org.jspecify.annotations.Nullable;

/** Runs a program in C: as steps to walk, or as generated machine code. */
final class NativeRoutine extends Routine {
    /** Beyond this the code outgrows the instruction caches, and walking does better. */
    private static final int MAX_GENERATED_XORS = 8192;
    /** A critical call holds off the garbage collector, so each moves about this much at most. */
    private static final long BYTES_PER_CALL = 4 << 20;

    // From bxor.h.
    private static final int HEADER_WORDS = Steps.FIRST;
    private static final int TILE = 512;
    private static final int STACK_ROOM = NativeCalls.stackRoom();

    private final NativeProgram program;

    private NativeRoutine(
            MemorySegment code,
            int inputs,
            int outputs,
            int packetsPerBuffer,
            int slots,
            int xors,
            @Nullable Table table) {
        super(inputs, outputs, packetsPerBuffer);
        program = new NativeProgram(
                code,
                packetsPerBuffer * LINE,
                packetsPerBuffer * packetBytesPerCall(inputs, outputs, xors),
                fitsStack(code.isNative(), inputs, outputs, packetsPerBuffer, slots),
                table == null ? null : new Interpreter(table, packetsPerBuffer, Interpreter.FasterLoops.NONE));
    }

    private static boolean fitsStack(boolean isGenerated, int inputs, int outputs, int packetsPerBuffer, int slots) {
        // What the faster routes need. Scratch memory always has room for the slowest.
        int perSlot = isGenerated ? LINE : TILE;
        int stage = isGenerated && packetsPerBuffer == 1 ? Math.max(inputs, outputs) * (TILE + LINE) : 0;
        int room = (inputs + outputs + slots) * 16 + Math.max(stage, (inputs + outputs) * LINE) + slots * perSlot;
        return room + 16 * LINE <= STACK_ROOM;
    }

    /** Whole tiles, or 0 if one is too much. Most operands come from a near cache, and count for less. */
    private static long packetBytesPerCall(int inputs, int outputs, int xors) {
        return BYTES_PER_CALL / (inputs + outputs + xors / 8) & -TILE;
    }

    private static Routine walking(
            MemorySegment steps,
            int inputs,
            int outputs,
            int packetsPerBuffer,
            int slots,
            int words,
            @Nullable Table table) {
        return packetBytesPerCall(inputs, outputs, words) > 0
                ? new NativeRoutine(steps, inputs, outputs, packetsPerBuffer, slots, words, table)
                : new LargeProgramRoutine(steps, inputs, outputs, packetsPerBuffer);
    }

    static Routine walking(Table table, int packetsPerBuffer, InstructionSet set) {
        int[] steps = table.words();
        int[] words = new int[HEADER_WORDS + steps.length];
        System.arraycopy(steps, 0, words, HEADER_WORDS, steps.length);
        int inputs = table.inputs();
        int outputs = table.outputs();
        describe(words, set, inputs, outputs, packetsPerBuffer, table.slots(), steps.length);
        return walking(
                MemorySegment.ofArray(words), inputs, outputs, packetsPerBuffer, table.slots(), steps.length, table);
    }

    /** Runs steps that are used once, on memory that is not mapped. The usual short call allocates nothing. */
    static void run(
            Steps steps,
            InstructionSet set,
            MemorySegment in,
            long inOffset,
            MemorySegment out,
            long outOffset,
            long length) {
        int words = steps.end() - HEADER_WORDS;
        describe(steps.words(), set, steps.inputs(), steps.outputs(), 1, 0, words);
        if (length > 0
                && length <= packetBytesPerCall(steps.inputs(), steps.outputs(), words)
                && fitsStack(false, steps.inputs(), steps.outputs(), 1, 0)) {
            NativeCalls.runStrided(steps.segment(), in, inOffset, out, outOffset, length, length, MemorySegment.NULL);
        } else {
            walking(steps.segment(), steps.inputs(), steps.outputs(), 1, 0, words, null)
                    .run(in, inOffset, out, outOffset, length);
        }
    }

    /** A product by an element takes as long as three XORs, or less. */
    static NativeRoutine multiplying(ByteMatrix matrix, InstructionSet set, FieldLoop loop) {
        byte[] tables = loop.tables(matrix);
        int[] program = new int[HEADER_WORDS + tables.length / Integer.BYTES];
        describe(program, set, matrix.columns(), matrix.rows(), 1, 0, program.length - HEADER_WORDS);
        program[HEADER_WORDS - 1] = loop.id;
        MemorySegment segment = MemorySegment.ofArray(program);
        MemorySegment.copy(tables, 0, segment, JAVA_BYTE, HEADER_WORDS * Integer.BYTES, tables.length);
        return new NativeRoutine(
                segment, matrix.columns(), matrix.rows(), 1, 0, 3 * matrix.columns() * matrix.rows(), null);
    }

    /**
     * Returns nothing if the program is too large, or the system refuses executable memory.
     *
     * @param table the same program as steps, if it has only XORs
     */
    static Optional<NativeRoutine> generated(
            Program program, @Nullable Table table, int packetsPerBuffer, InstructionSet set) {
        if (program.xors() > MAX_GENERATED_XORS) {
            return Optional.empty();
        }
        MachineCode code = new MachineCode(program, packetsPerBuffer, set);
        int inputs = program.inputs();
        int outputs = program.outputs();
        if (inputs + outputs + code.slots() > Table.MAX_PLACES) {
            return Optional.empty();
        }
        int[] header = new int[HEADER_WORDS];
        describe(header, set, inputs, outputs, packetsPerBuffer, code.slots(), 0);
        int xors = program.xors() + 3 * program.doublings();
        return NativeCalls.generate(header, code)
                .map(made -> new NativeRoutine(made, inputs, outputs, packetsPerBuffer, code.slots(), xors, table));
    }

    private static void describe(
            int[] header, InstructionSet set, int inputs, int outputs, int packetsPerBuffer, int slots, int words) {
        header[0] = set.id();
        header[1] = inputs / packetsPerBuffer;
        header[2] = outputs / packetsPerBuffer;
        header[3] = packetsPerBuffer;
        header[4] = slots;
        header[5] = words;
    }

    /**
     * The symbolic check ends at the program. This one covers the register allocator and the emitter, on this CPU, at
     * sizes that reach each form of the code. It also links the calls, so that no caller waits for that.
     */
    void checkAgainst(Routine walking) {
        for (int length : packetsPerBuffer == 1
                ? new int[] {LINE, TILE, 2 * TILE, 8 * TILE}
                : new int[] {packetsPerBuffer * LINE, 8 * TILE}) {
            if ((long) length * (inputs + outputs) / packetsPerBuffer > BYTES_PER_CALL) {
                break;
            }
            try (Arena arena = Arena.ofConfined()) {
                byte[] sample = new byte[inputs / packetsPerBuffer * length];
                new SplittableRandom(1).nextBytes(sample);
                MemorySegment in = arena.allocate(sample.length, 8L * TILE).copyFrom(MemorySegment.ofArray(sample));
                MemorySegment expected = arena.allocate((long) outputs / packetsPerBuffer * length);
                walking.run(in, 0, expected, 0, length);
                MemorySegment actual = arena.allocate(expected.byteSize(), 8L * TILE);
                run(in, 0, actual, 0, length);
                checkSame(expected, actual);
                runSeparately(in, actual, length);
                checkSame(expected, actual);
                runInBulk(in, 0, actual, 0, length, 1);
                checkSame(expected, actual);
            }
        }
    }

    private void runSeparately(MemorySegment in, MemorySegment out, long length) {
        try (Buffers buffers = Buffers.borrow()) {
            buffers.setSeparate(inputs / packetsPerBuffer, outputs / packetsPerBuffer, 0);
            buffers.setLength(length);
            for (int i = 0; i < buffers.count(); i++) {
                buffers.set(
                        i, i < buffers.inputs() ? in : out, (i < buffers.inputs() ? i : i - buffers.inputs()) * length);
            }
            run(buffers);
        }
    }

    private static void checkSame(MemorySegment expected, MemorySegment actual) {
        if (expected.mismatch(actual) >= 0) {
            throw new IllegalStateException("generated code gives wrong bytes; please report this");
        }
        actual.fill((byte) 0);
    }

    @Override
    public void run(MemorySegment in, long inOffset, MemorySegment out, long outOffset, long length) {
        if (in.isMapped() || out.isMapped()) {
            super.run(in, inOffset, out, outOffset, length);
        } else if (!program.fitsStack()) {
            try (Buffers borrowed = Buffers.borrow()) {
                runInPieces(
                        in, inOffset, out, outOffset, length, borrowed.scratch().nativeRoom());
            }
        } else if (length <= program.lengthPerCall() && program.segment().isNative()) {
            NativeCalls.runSmall(program.segment(), in, inOffset, out, outOffset, length);
        } else {
            runInPieces(in, inOffset, out, outOffset, length, MemorySegment.NULL);
        }
    }

    @Override
    public void runInBulk(MemorySegment in, long inOffset, MemorySegment out, long outOffset, long length, long count) {
        if (in.isMapped() || out.isMapped() || packetsPerBuffer > 1 || length > program.lengthPerCall()) {
            super.runInBulk(in, inOffset, out, outOffset, length, count);
            return;
        }
        try (Buffers borrowed = Buffers.borrow()) {
            long perCall = program.lengthPerCall() / length;
            for (long done = 0; done < count; done += perCall) {
                NativeCalls.runBulk(
                        program.segment(),
                        in,
                        inOffset + done * inputs * length,
                        out,
                        outOffset + done * outputs * length,
                        length,
                        Math.min(perCall, count - done),
                        borrowed.scratch().nativeRoom());
            }
        }
    }

    private void runInPieces(
            MemorySegment in, long inOffset, MemorySegment out, long outOffset, long length, MemorySegment room) {
        for (long start = 0; start < length; start += program.lengthPerCall()) {
            long piece = Math.min(program.lengthPerCall(), length - start);
            NativeCalls.runStrided(
                    program.segment(), in, inOffset + start, out, outOffset + start, length, piece, room);
        }
    }

    @Override
    public void run(Buffers buffers) {
        var _ = runAndTell(buffers);
    }

    SeparateCalls.Route runAndTell(Buffers buffers) {
        return SeparateCalls.run(program, buffers);
    }

    @Override
    public void warmUp() {
        PinnedCall.warmUp((inputs + outputs) / packetsPerBuffer);
    }
}
