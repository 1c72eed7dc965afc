package org.bxor.internal.kernel;

import org.bxor.internal.program.Program;

/** One kernel on one instruction set. */
public interface Backend {
    /** Prepares a program to be walked step by step, which costs next to nothing up front. */
    Routine interpret(Program program);

    /** Generates straight-line code for a program. Where it cannot, or that would not pay, it interprets. */
    Routine generate(Program program);

    /** Whether generated code is slow until the JIT has compiled it. */
    default boolean needsWarmUp() {
        return true;
    }
}
