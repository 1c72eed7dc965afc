package org.bxor.internal.engine;

import org.bxor.internal.kernel.CodeGeneration;
import org.bxor.internal.kernel.KernelBackend;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.matrix.ByteMatrix;
import org.jspecify.annotations.Nullable;

/** A matrix over GF(256) on one kernel. */
record FieldRoutineSource(ByteMatrix matrix, KernelBackend backend) implements RoutineSource {
    @Override
    public Routine first() {
        return backend.multiply(matrix);
    }

    @Override
    public Routine tuned(CodeGeneration generating) {
        return backend.tune(matrix, generating);
    }

    @Override
    public @Nullable Routine withoutScratch() {
        return null;
    }

    @Override
    public int inputs() {
        return matrix.columns();
    }

    @Override
    public long bytes() {
        return 4096 + 160L * matrix.rows() * matrix.columns();
    }

    // Spelled out, since a record's own take tens of milliseconds to link.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof FieldRoutineSource that && backend.equals(that.backend) && matrix.equals(that.matrix);
    }

    @Override
    public int hashCode() {
        return matrix.hashCode();
    }
}
