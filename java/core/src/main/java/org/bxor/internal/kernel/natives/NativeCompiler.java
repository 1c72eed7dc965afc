package org.bxor.internal.kernel.natives;

import static org.bxor.internal.kernel.jni.NativeProgram.HEADER_WORDS;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import org.bxor.internal.kernel.KernelBackend;
import org.bxor.internal.kernel.jni.JniCalls;
import org.bxor.internal.kernel.jni.NativeCalls;
import org.bxor.internal.kernel.jni.NativeProgram;
import org.bxor.internal.kernel.jni.NativeProgram.Shape;
import org.bxor.internal.machine.InstructionSet;
import org.bxor.internal.machine.MachineCode;
import org.bxor.internal.matrix.ByteMatrix;
import org.bxor.internal.program.ReusableStepTable;
import org.bxor.internal.program.StepTable;
import org.bxor.internal.program.XorProgram;

/** Turns programs and matrices into native routines, for one instruction set and one kind of call. */
record NativeCompiler(InstructionSet set, NativeCalls calls) {
    /** Beyond this the code outgrows the instruction caches, and walking does better. */
    private static final int MAX_GENERATED_XORS = 8192;

    /** The JVM does not wait for a call through JNI, so that may be as long as it must. */
    private NativeCalls callsFor(NativeProgram program) {
        return program.isHuge() ? JniCalls.INSTANCE : calls;
    }

    private NativeRoutine routine(Shape shape, int[] words) {
        NativeProgram program = new NativeProgram().setSteps(shape, words, words.length);
        return new NativeRoutine(callsFor(program), program, shape);
    }

    NativeRoutine walking(StepTable table, int packetsPerBuffer) {
        int[] steps = table.words();
        int[] words = new int[HEADER_WORDS + steps.length];
        System.arraycopy(steps, 0, words, HEADER_WORDS, steps.length);
        return routine(
                new Shape(set, table.inputs(), table.outputs(), packetsPerBuffer, table.slots(), steps.length), words);
    }

    KernelBackend.OneShot walking(ReusableStepTable steps) {
        NativeProgram program = new NativeProgram();
        return (in, inOffset, out, outOffset, length) -> {
            program.setSteps(
                    new Shape(set, steps.inputs(), steps.outputs(), 1, 0, steps.end() - HEADER_WORDS),
                    steps.words(),
                    steps.end());
            EndToEndCall.run(callsFor(program), program, in, inOffset, out, outOffset, length);
        };
    }

    NativeRoutine multiplying(ByteMatrix matrix, FieldLoop loop) {
        return multiplying(matrix, matrix.columns(), loop, FieldUse.OVERWRITE);
    }

    /** A product by an element takes as long as three XORs, or less. */
    NativeRoutine multiplying(ByteMatrix matrix, int inputs, FieldLoop loop, FieldUse use) {
        byte[] tables = loop.tables(matrix);
        int[] words = new int[HEADER_WORDS + tables.length / Integer.BYTES];
        words[HEADER_WORDS - 1] = loop.id | use.id << Short.SIZE;
        ByteBuffer.wrap(tables)
                .order(ByteOrder.nativeOrder())
                .asIntBuffer()
                .get(words, HEADER_WORDS, words.length - HEADER_WORDS);
        return routine(new Shape(set, inputs, matrix.rows(), 1, 0, 3 * matrix.columns() * matrix.rows()), words);
    }

    /** Returns nothing if the program is too large, or the system refuses executable memory. */
    Optional<NativeRoutine> generated(XorProgram program, int packetsPerBuffer) {
        if (program.xors() > MAX_GENERATED_XORS) {
            return Optional.empty();
        }
        MachineCode code = new MachineCode(program, packetsPerBuffer, set);
        if (program.inputs() + program.outputs() + code.slots() > StepTable.MAX_PLACES) {
            return Optional.empty();
        }
        Shape shape = new Shape(
                set,
                program.inputs(),
                program.outputs(),
                packetsPerBuffer,
                code.slots(),
                program.xors() + 3 * program.doublings());
        return NativeProgram.generate(shape, code).map(made -> new NativeRoutine(callsFor(made), made, shape));
    }
}
