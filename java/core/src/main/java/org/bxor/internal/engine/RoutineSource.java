package org.bxor.internal.engine;

import org.bxor.internal.kernel.CodeGeneration;
import org.bxor.internal.kernel.Routine;
import org.jspecify.annotations.Nullable;

/** All that a routine is made from. Equal sources share one routine. */
interface RoutineSource {
    /** The routine that costs next to nothing up front. */
    Routine first();

    Routine tuned(CodeGeneration generating);

    /** A routine for when there is no memory for scratch, if there is one. */
    @Nullable
    Routine withoutScratch();

    /** The buffers that a call reads. */
    int inputs();

    /** Roughly the most memory that the routines and their code will hold. */
    long bytes();
}
