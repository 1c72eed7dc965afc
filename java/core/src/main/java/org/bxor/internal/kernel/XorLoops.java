package org.bxor.internal.kernel;

/**
 * Loops that set a range of an array to the XOR of two to five others. The first operand may be the target itself.
 * Every program shares them, so the JIT compiles them just once.
 */
public interface XorLoops {
    void xor(byte[] target, int at, byte[] a, int aAt, byte[] b, int bAt, int length);

    void xor(byte[] target, int at, byte[] a, int aAt, byte[] b, int bAt, byte[] c, int cAt, int length);

    void xor(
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
            int length);

    void xor(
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
            int length);
}
