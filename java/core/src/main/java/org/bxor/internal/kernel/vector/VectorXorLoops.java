package org.bxor.internal.kernel.vector;

import static jdk.incubator.vector.VectorOperators.XOR;

import jdk.incubator.vector.ByteVector;
import org.bxor.internal.kernel.XorLoops;

/**
 * The Vector API on arrays at any indexes, for lengths of a cache line or more. The last vector overlaps the one
 * before it. It is read first, since the loop may overwrite an operand.
 */
final class VectorXorLoops implements XorLoops {
    private static final int WIDTH = VectorBackend.WIDTH;

    private static ByteVector load(byte[] array, int index) {
        return ByteVector.fromArray(VectorBackend.SPECIES, array, index);
    }

    @Override
    public void xor(byte[] target, int at, byte[] a, int aAt, byte[] b, int bAt, int length) {
        int last = length - WIDTH;
        ByteVector tail = load(a, aAt + last).lanewise(XOR, load(b, bAt + last));
        for (int i = 0; i < last; i += WIDTH) {
            load(a, aAt + i).lanewise(XOR, load(b, bAt + i)).intoArray(target, at + i);
        }
        tail.intoArray(target, at + last);
    }

    @Override
    public void xor(byte[] target, int at, byte[] a, int aAt, byte[] b, int bAt, byte[] c, int cAt, int length) {
        int last = length - WIDTH;
        ByteVector tail = load(a, aAt + last).lanewise(XOR, load(b, bAt + last)).lanewise(XOR, load(c, cAt + last));
        for (int i = 0; i < last; i += WIDTH) {
            load(a, aAt + i)
                    .lanewise(XOR, load(b, bAt + i))
                    .lanewise(XOR, load(c, cAt + i))
                    .intoArray(target, at + i);
        }
        tail.intoArray(target, at + last);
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
        int last = length - WIDTH;
        ByteVector tail = load(a, aAt + last)
                .lanewise(XOR, load(b, bAt + last))
                .lanewise(XOR, load(c, cAt + last))
                .lanewise(XOR, load(d, dAt + last));
        for (int i = 0; i < last; i += WIDTH) {
            load(a, aAt + i)
                    .lanewise(XOR, load(b, bAt + i))
                    .lanewise(XOR, load(c, cAt + i))
                    .lanewise(XOR, load(d, dAt + i))
                    .intoArray(target, at + i);
        }
        tail.intoArray(target, at + last);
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
        int last = length - WIDTH;
        ByteVector tail = load(a, aAt + last)
                .lanewise(XOR, load(b, bAt + last))
                .lanewise(XOR, load(c, cAt + last))
                .lanewise(XOR, load(d, dAt + last))
                .lanewise(XOR, load(e, eAt + last));
        for (int i = 0; i < last; i += WIDTH) {
            load(a, aAt + i)
                    .lanewise(XOR, load(b, bAt + i))
                    .lanewise(XOR, load(c, cAt + i))
                    .lanewise(XOR, load(d, dAt + i))
                    .lanewise(XOR, load(e, eAt + i))
                    .intoArray(target, at + i);
        }
        tail.intoArray(target, at + last);
    }
}
