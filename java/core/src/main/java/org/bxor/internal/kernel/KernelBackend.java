package org.bxor.internal.kernel;

import java.util.function.Predicate;
import org.bxor.internal.matrix.ByteMatrix;
import org.bxor.internal.program.Horner;
import org.bxor.internal.program.ReusableStepTable;
import org.bxor.internal.program.StepTable;
import org.bxor.internal.program.XorProgram;
import org.jspecify.annotations.Nullable;

/** One kernel on one instruction set. Each buffer holds {@code packetsPerBuffer} packets; see {@link Routine}. */
public interface KernelBackend {
    /** Prepares steps to be walked. That costs next to nothing up front, and is fast from the first calls. */
    Routine walk(StepTable table, int packetsPerBuffer);

    /** Runs whatever steps are in one {@link ReusableStepTable} at the time, on packets that lie end to end. Not thread-safe. */
    interface OneShot {
        void run(Object in, long inOffset, Object out, long outOffset, long length);
    }

    default OneShot walk(ReusableStepTable steps) {
        return Interpreter.oneShot(steps, Interpreter.FasterLoops.NONE);
    }

    /** Prepares the fastest way to run a planned program, which may take a while. */
    default Routine tune(XorProgram program, int packetsPerBuffer, CodeGeneration generating) {
        return walk(StepTable.quickest(program), packetsPerBuffer);
    }

    /** Prepares a matrix over GF(256), as {@link #walk} does an XOR program. */
    default Routine multiply(ByteMatrix matrix) {
        return new DoublingRoutine(Horner.rowByRow(matrix));
    }

    /** Prepares the fastest way to multiply by it, which may take a while. */
    default Routine tune(ByteMatrix matrix, CodeGeneration generating) {
        return DoublingRoutine.planned(matrix);
    }

    /** Whether the rows of a matrix that hold only zeros and ones are faster as an XOR program of their own. */
    default boolean gainsBySplitting() {
        return false;
    }

    /**
     * Tells in one pass whether the last buffers hold the product of the first. All count as inputs. Null if this kernel cannot.
     */
    default @Nullable Predicate<Buffers> matching(ByteMatrix matrix) {
        return null;
    }

    /** Adds to the outputs, in one pass, the product of a column and the sum of one or two inputs. Null if this kernel cannot. */
    default @Nullable Routine addingInto(ByteMatrix column, int inputs) {
        return null;
    }
}
