package org.bxor.internal.engine;

import org.bxor.Kernel;
import org.bxor.internal.kernel.KernelBackend;
import org.bxor.internal.program.ReusableStepTable;

/**
 * Multiplies by a matrix that changes from call to call, such as that of a loss pattern, with no planning and next to no
 * garbage. The buffers are the caller's own scratch memory, and are not checked. Not thread-safe.
 */
public final class OneShotMultiplier {
    private final ReusableStepTable steps = new ReusableStepTable();
    private final Kernel kernel;
    private final KernelBackend.OneShot walker;

    public OneShotMultiplier(Kernel kernel) {
        this.kernel = kernel;
        walker = CachedMultiplier.backendOf(kernel).walk(steps);
    }

    /** Starts a new matrix, which may have {@link CachedMultiplier#MAX_PACKETS} inputs and rows together. */
    public void clear(int inputs) {
        steps.clear(inputs);
    }

    public void startRow() {
        steps.startRow();
    }

    /** Adds input {@code first + i} to the row for each bit i of the mask. A row is complete before the matrix is applied. */
    public void add(int first, long mask) {
        steps.add(first, mask);
    }

    /** Reads the inputs and overwrites the outputs, which lie end to end from each offset. */
    public void apply(Object in, long inOffset, Object out, long outOffset, long size) {
        if (steps.outputs() == 0) {
            // Native code takes a program with no steps for generated code.
            return;
        }
        try {
            walker.run(in, inOffset, out, outOffset, size);
        } catch (OutOfMemoryError noScratch) {
            new ByteByByte(steps.matrix(), 1).run(in, inOffset, out, outOffset, size);
        }
    }

    /** For a matrix that has turned out to be worth tuning. */
    public CachedMultiplier toCached() {
        return new CachedMultiplier(steps.matrix(), kernel);
    }
}
