package org.bxor.internal.kernel.vector;

import java.lang.foreign.MemorySegment;
import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorShape;
import jdk.incubator.vector.VectorSpecies;
import org.bxor.internal.kernel.Backend;
import org.bxor.internal.kernel.CodeGeneration;
import org.bxor.internal.kernel.Interpreter;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.matrix.ByteMatrix;
import org.bxor.internal.program.Program;
import org.bxor.internal.program.Steps;
import org.bxor.internal.program.Table;

/** The kernel on the Vector API. Load it only through {@link VectorProbe}: the module may be absent. */
public final class VectorBackend implements Backend {
    /** The bytes in a vector. */
    static final int WIDTH = Math.min(ByteVector.SPECIES_PREFERRED.length(), Routine.LINE);

    static final VectorSpecies<Byte> SPECIES = VectorSpecies.of(byte.class, VectorShape.forBitSize(bits()));

    static int bits() {
        return WIDTH * Byte.SIZE;
    }

    @Override
    public Routine walk(Table table, int packetsPerBuffer) {
        return new Interpreter(table, packetsPerBuffer, ArrayLoops.IF_WARM);
    }

    @Override
    public void run(Steps steps, MemorySegment in, long inOffset, MemorySegment out, long outOffset, long length) {
        new Interpreter(steps, ArrayLoops.IF_WARM).run(in, inOffset, out, outOffset, length);
    }

    @Override
    public Routine tune(Program program, int packetsPerBuffer, CodeGeneration generating) {
        return new VectorRoutine(program, packetsPerBuffer, generating);
    }

    @Override
    public Routine multiply(ByteMatrix matrix) {
        return new NibbleRoutine(matrix, Backend.super.multiply(matrix), false, true);
    }

    @Override
    public Routine tune(ByteMatrix matrix, CodeGeneration generating) {
        return new NibbleRoutine(
                matrix, Backend.super.tune(matrix, generating), true, generating != CodeGeneration.ALWAYS);
    }
}
