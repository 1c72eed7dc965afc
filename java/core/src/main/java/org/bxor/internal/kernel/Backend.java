package org.bxor.internal.kernel;

import org.bxor.internal.program.Program;

/** One kernel on one instruction set. */
public interface Backend {
    /** Prepares a program to be walked step by step, which costs next to nothing up front. */
    Routine interpret(Program program);
}
