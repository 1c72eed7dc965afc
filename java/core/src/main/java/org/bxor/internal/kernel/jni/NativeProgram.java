package org.bxor.internal.kernel.jni;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.kernel.Scratch;
import org.bxor.internal.machine.InstructionSet;
import org.bxor.internal.machine.MachineCode;
import org.bxor.internal.program.ReusableStepTable;
import org.jspecify.annotations.Nullable;

/**
 * A {@code struct bxor_program}, and the limits of a call of it. Steps stay on the heap, so that short-lived matrices hold no native
 * memory. Generated code lasts while this object is reachable.
 */
public final class NativeProgram {
    public static final int HEADER_WORDS = ReusableStepTable.FIRST;

    /** BXOR_TILE in bxor.h. */
    public static final int TILE = 512;

    /** A call that is critical or pins arrays holds off the garbage collector, so each moves about this much at most. */
    public static final long BYTES_PER_CALL = 4 << 20;

    private static final int STACK_ROOM = Jni.stackRoom();
    private static final AtomicLong VERSIONS = new AtomicLong();

    /**
     * The sizes of a program, in packets.
     *
     * @param xors the work for each byte of a packet
     */
    public record Shape(InstructionSet set, int inputs, int outputs, int packetsPerBuffer, int slots, int xors) {}

    private int[] words = {};
    private int wordCount;
    private long code;
    private long version;
    private long lengthPerCall;
    private boolean fitsStack;

    /** The code or the words, in the form that FFM takes. */
    public @Nullable Object view;

    /** Takes steps behind room for the header. One that is not shared between threads may be given new steps. */
    @SuppressWarnings("ReferenceEquality")
    public NativeProgram setSteps(Shape shape, int[] headerAndSteps, int count) {
        view = words == headerAndSteps ? view : null;
        words = headerAndSteps;
        wordCount = count;
        version = VERSIONS.incrementAndGet();
        describe(shape, false);
        return this;
    }

    /** Returns nothing if the system refuses executable memory. */
    public static Optional<NativeProgram> generate(Shape shape, MachineCode machineCode) {
        NativeProgram program = new NativeProgram();
        program.words = new int[HEADER_WORDS];
        program.wordCount = HEADER_WORDS;
        program.describe(shape, true);
        program.code = NativeMemory.generate(program, program.words, machineCode.words(), machineCode.functions());
        if (program.code == 0) {
            return Optional.empty();
        }
        GeneratedFunctions.tellProfilers(program);
        return Optional.of(program);
    }

    private void describe(Shape shape, boolean isGenerated) {
        words[0] = shape.set.id();
        words[1] = shape.inputs / shape.packetsPerBuffer;
        words[2] = shape.outputs / shape.packetsPerBuffer;
        words[3] = shape.packetsPerBuffer;
        words[4] = shape.slots;
        words[5] = wordCount - HEADER_WORDS;
        int packets = shape.inputs + shape.outputs;
        // Whole tiles. Most operands come from a near cache, and count for less.
        lengthPerCall = shape.packetsPerBuffer * (BYTES_PER_CALL / (packets + shape.xors / 8) & -TILE);
        // What the faster routes need. Scratch memory always has room for the slowest.
        int stage = isGenerated && shape.packetsPerBuffer == 1
                ? Math.max(shape.inputs, shape.outputs) * (TILE + Routine.LINE)
                : 0;
        int room = (packets + shape.slots) * 16
                + Math.max(stage, packets * Routine.LINE)
                + shape.slots * (isGenerated ? Routine.LINE : TILE);
        fitsStack = room + 16 * Routine.LINE <= STACK_ROOM;
    }

    public boolean isGenerated() {
        return code != 0;
    }

    public long code() {
        return code;
    }

    /** It is not a copy. */
    public int[] words() {
        return words;
    }

    int wordCount() {
        return wordCount;
    }

    /** Differs for any two lists of steps, and is never 0. */
    long version() {
        return version;
    }

    public int inputBuffers() {
        return words[1];
    }

    public int outputBuffers() {
        return words[2];
    }

    /** Whether a field loop does more than overwrite. */
    public boolean readsOutputs() {
        return words[HEADER_WORDS - 1] >>> Short.SIZE != 0;
    }

    /** Every piece of a buffer is a multiple of this, but for the last. */
    public int group() {
        return words[3] * Routine.LINE;
    }

    /** Whether even one tile is too much for a call that the JVM must wait for. */
    public boolean isHuge() {
        return lengthPerCall == 0;
    }

    /** The most of each buffer that one call takes. */
    public long lengthPerCall() {
        return isHuge() ? Long.MAX_VALUE / 2 : lengthPerCall;
    }

    public boolean fitsStack() {
        return fitsStack;
    }

    /** The address of the scratch memory for a call, or 0 if it needs none. */
    public long room(Scratch scratch) {
        return fitsStack ? 0 : NativeScratch.of(scratch).roomAddress();
    }
}
