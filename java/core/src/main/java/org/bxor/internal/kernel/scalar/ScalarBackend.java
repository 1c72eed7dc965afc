package org.bxor.internal.kernel.scalar;

import org.bxor.internal.kernel.Backend;
import org.bxor.internal.kernel.Interpreter;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.program.Table;

/** The kernel in plain Java: the interpreter, on planned steps once a matrix is hot. */
public final class ScalarBackend implements Backend {
    @Override
    public Routine walk(Table table, int packetsPerBuffer) {
        return new Interpreter(table, packetsPerBuffer, Interpreter.FasterLoops.NONE);
    }
}
