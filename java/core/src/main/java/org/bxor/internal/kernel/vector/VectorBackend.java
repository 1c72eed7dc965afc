package org.bxor.internal.kernel.vector;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import org.bxor.internal.kernel.CodeGeneration;
import org.bxor.internal.kernel.Interpreter;
import org.bxor.internal.kernel.KernelBackend;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.matrix.ByteMatrix;
import org.bxor.internal.program.ReusableStepTable;
import org.bxor.internal.program.StepTable;
import org.bxor.internal.program.XorProgram;

/** The kernel on the Vector API. Load it only through {@link VectorProbe}: the module may be absent. */
public final class VectorBackend implements KernelBackend {
    /** The bytes in a vector. */
    static final int WIDTH = Math.min(ByteVector.SPECIES_PREFERRED.length(), Routine.LINE);

    static final VectorSpecies<Byte> SPECIES = VectorSpecies.of(byte.class, VectorShape.forBitSize(bits()));

    /** Generated loops need segments and the Class-File API. */
    static final boolean GENERATES = Runtime.version().feature() >= 24;

    /** Before Java 24, a look-up checks each of its indexes, and is slower than the plain loops that do without. */
    public static final boolean LOOKS_UP = Runtime.version().feature() >= 24;

    static int bits() {
        return WIDTH * Byte.SIZE;
    }

    @Override
    public Routine walk(StepTable table, int packetsPerBuffer) {
        return new Interpreter(table, packetsPerBuffer, ArrayLoops.IF_WARM);
    }

    @Override
    public OneShot walk(ReusableStepTable steps) {
        return Interpreter.oneShot(steps, ArrayLoops.IF_WARM);
    }

    @Override
    public Routine tune(XorProgram program, int packetsPerBuffer, CodeGeneration generating) {
        return new VectorRoutine(program, packetsPerBuffer, generating);
    }

    @Override
    public Routine multiply(ByteMatrix matrix) {
        Routine plain = KernelBackend.super.multiply(matrix);
        return LOOKS_UP ? new NibbleRoutine(matrix, plain, false, true) : plain;
    }

    @Override
    public Routine tune(ByteMatrix matrix, CodeGeneration generating) {
        Routine plain = KernelBackend.super.tune(matrix, generating);
        return LOOKS_UP ? new NibbleRoutine(matrix, plain, true, generating != CodeGeneration.ALWAYS) : plain;
    }

    @Override
    public boolean gainsBySplitting() {
        return true;
    }
}
