package org.bxor.internal.kernel.vector;

import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.CodeGeneration;
import org.bxor.internal.kernel.Interpreter;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.program.StepTable;
import org.bxor.internal.program.XorProgram;
import org.jspecify.annotations.Nullable;

/** Gives each call to a generated loop that is compiled for its buffers, or else to the interpreter, with vector loops on arrays. */
public final class VectorRoutine extends Routine {
    private final Interpreter interpreter;
    private final @Nullable SegmentLoops generated;

    VectorRoutine(XorProgram program, int packetsPerBuffer, CodeGeneration generating) {
        super(program.inputs(), program.outputs(), packetsPerBuffer);
        boolean waitsForJit = generating != CodeGeneration.ALWAYS;
        boolean generates = VectorBackend.GENERATES && packetsPerBuffer == 1 && generating != CodeGeneration.NEVER;
        StepTable table = StepTable.quickest(program);
        interpreter =
                new Interpreter(table, packetsPerBuffer, waitsForJit ? ArrayLoops.ON_REQUEST : ArrayLoops.AT_ONCE);
        generated = generates ? new SegmentLoops(program, table, waitsForJit) : null;
    }

    @Override
    public void run(Object in, long inOffset, Object out, long outOffset, long length) {
        if (generated == null || !generated.run(in, inOffset, out, outOffset, length)) {
            super.run(in, inOffset, out, outOffset, length);
        }
    }

    public Interpreter interpreter() {
        return interpreter;
    }

    @Override
    public void run(Buffers buffers) {
        interpreter.run(buffers);
    }

    @Override
    public void warmUp() {
        JitWatch.await(ArrayLoops.of(1));
        JitWatch.await(ArrayLoops.of(packetsPerBuffer));
        if (generated != null) {
            generated.warmUp();
        }
    }
}
