package org.bxor.internal.engine;

import java.util.List;
import org.bxor.BitMatrix;
import org.bxor.internal.kernel.CodeGeneration;
import org.bxor.internal.kernel.KernelBackend;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.program.ProgramPlanner;
import org.bxor.internal.program.StepTable;
import org.jspecify.annotations.Nullable;

/** Bit matrices on one kernel. */
final class XorRoutineSource implements RoutineSource {
    private final List<BitMatrix> stages;
    private final int packetsPerBuffer;
    private final KernelBackend backend;

    /** Worked out only if the cache does not know this source. */
    private volatile @Nullable BitMatrix product;

    /**
     * Takes matrices that are applied one after another, the first one first.
     *
     * @param packetsPerBuffer the packets that take turns in each buffer
     */
    XorRoutineSource(List<BitMatrix> stages, int packetsPerBuffer, KernelBackend backend) {
        this.stages = stages;
        this.packetsPerBuffer = packetsPerBuffer;
        this.backend = backend;
    }

    private BitMatrix product() {
        BitMatrix known = product;
        if (known == null) {
            known = ProgramPlanner.product(stages);
            product = known;
        }
        return known;
    }

    @Override
    public Routine first() {
        return backend.walk(StepTable.ofRows(product()), packetsPerBuffer);
    }

    @Override
    public Routine tuned(CodeGeneration generating) {
        return backend.tune(ProgramPlanner.plan(stages), packetsPerBuffer, generating);
    }

    @Override
    public Routine withoutScratch() {
        return new ByteByByte(product(), packetsPerBuffer);
    }

    @Override
    public int inputs() {
        return product().columns() / packetsPerBuffer;
    }

    @Override
    public long bytes() {
        return 4096
                + 40 * product().ones()
                + (long) product().rows() * (64 + product().columns() / 8);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof XorRoutineSource that
                && packetsPerBuffer == that.packetsPerBuffer
                && backend.equals(that.backend)
                && stages.equals(that.stages);
    }

    @Override
    public int hashCode() {
        return 31 * stages.hashCode() + packetsPerBuffer;
    }
}
