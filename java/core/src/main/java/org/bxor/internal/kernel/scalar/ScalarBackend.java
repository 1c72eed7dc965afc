package org.bxor.internal.kernel.scalar;

import org.bxor.internal.kernel.Interpreter;
import org.bxor.internal.kernel.KernelBackend;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.program.StepTable;

/** The kernel in plain Java: the interpreter, on planned steps once a matrix is hot. */
public final class ScalarBackend implements KernelBackend {
    @Override
    public Routine walk(StepTable table, int packetsPerBuffer) {
        return new Interpreter(table, packetsPerBuffer, Interpreter.FasterLoops.NONE);
    }
}
