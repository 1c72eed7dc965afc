package org.bxor.internal.kernel.vector;

import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.ByteVector;
import jdk.incubator.vector.VectorSpecies;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.kernel.XorLoops;

/** The Vector API on packets that take turns in their arrays, a cache line each. A length is that of one packet, in whole lines. */
record InterleavedVectorLoops(int packetsPerBuffer) implements XorLoops {
    private static final VectorSpecies<Byte> SPECIES = VectorBackend.SPECIES;
    private static final int WIDTH = VectorBackend.WIDTH;

    private static ByteVector load(byte[] array, int index) {
        return ByteVector.fromArray(SPECIES, array, index);
    }

    private int spread(int done) {
        return (done & -Routine.LINE) * packetsPerBuffer + (done & (Routine.LINE - 1));
    }

    @Override
    public void xor(byte[] target, int at, byte[] a, int aAt, byte[] b, int bAt, int length) {
        for (int done = 0; done < length; done += WIDTH) {
            int i = spread(done);
            load(a, aAt + i).lanewise(XOR, load(b, bAt + i)).intoArray(target, at + i);
        }
    }

    @Override
    public void xor(byte[] target, int at, byte[] a, int aAt, byte[] b, int bAt, byte[] c, int cAt, int length) {
        for (int done = 0; done < length; done += WIDTH) {
            int i = spread(done);
            load(a, aAt + i)
                    .lanewise(XOR, load(b, bAt + i))
                    .lanewise(XOR, load(c, cAt + i))
                    .intoArray(target, at + i);
        }
    }

    @Override
    public void xor(
            byte[] target,
            int at,
            byte[] a,
            int aAt,
            byte[] b,
            int bAt,
            byte[] c,
            int cAt,
            byte[] d,
            int dAt,
            int length) {
        for (int done = 0; done < length; done += WIDTH) {
            int i = spread(done);
            load(a, aAt + i)
                    .lanewise(XOR, load(b, bAt + i))
                    .lanewise(XOR, load(c, cAt + i))
                    .lanewise(XOR, load(d, dAt + i))
                    .intoArray(target, at + i);
        }
    }

    @Override
    public void xor(
            byte[] target,
            int at,
            byte[] a,
            int aAt,
            byte[] b,
            int bAt,
            byte[] c,
            int cAt,
            byte[] d,
            int dAt,
            byte[] e,
            int eAt,
            int length) {
        for (int done = 0; done < length; done += WIDTH) {
            int i = spread(done);
            load(a, aAt + i)
                    .lanewise(XOR, load(b, bAt + i))
                    .lanewise(XOR, load(c, cAt + i))
                    .lanewise(XOR, load(d, dAt + i))
                    .lanewise(XOR, load(e, eAt + i))
                    .intoArray(target, at + i);
        }
    }
}
