package org.bxor.internal.kernel.vector;

import static org.bxor.internal.kernel.Throwables.unchecked;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import org.bxor.internal.kernel.XorLoops;

/**
 * Calls each loop through a handle that is no constant, which C2 cannot inline. Otherwise it may put several vector loops into one
 * compilation of their caller, run out of its budget, and box their vectors for as long as the JVM runs. That happens on Java 17.
 */
record NeverInlinedLoops(XorLoops loops) implements XorLoops {
    /** Java 25 has not been seen to need this, and there it would cost up to a fifth. */
    static XorLoops whereNeeded(XorLoops loops) {
        return Runtime.version().feature() < 25 ? new NeverInlinedLoops(loops) : loops;
    }

    /** By the number of operands. The elements of an array are never constants. */
    private static final class Handles {
        static final MethodHandle[] XOR = new MethodHandle[6];

        static {
            MethodType type =
                    MethodType.methodType(void.class, byte[].class, int.class, byte[].class, int.class, int.class);
            try {
                for (int operands = 2; operands < XOR.length; operands++) {
                    type = type.insertParameterTypes(0, byte[].class, int.class);
                    XOR[operands] = MethodHandles.lookup().findVirtual(XorLoops.class, "xor", type);
                }
            } catch (ReflectiveOperationException e) {
                throw new LinkageError("XorLoops lacks " + type, e);
            }
        }
    }

    @Override
    public void xor(byte[] target, int at, byte[] a, int aAt, byte[] b, int bAt, int length) {
        try {
            Handles.XOR[2].invokeExact(loops, target, at, a, aAt, b, bAt, length);
        } catch (Throwable t) {
            throw unchecked(t);
        }
    }

    @Override
    public void xor(byte[] target, int at, byte[] a, int aAt, byte[] b, int bAt, byte[] c, int cAt, int length) {
        try {
            Handles.XOR[3].invokeExact(loops, target, at, a, aAt, b, bAt, c, cAt, length);
        } catch (Throwable t) {
            throw unchecked(t);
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
        try {
            Handles.XOR[4].invokeExact(loops, target, at, a, aAt, b, bAt, c, cAt, d, dAt, length);
        } catch (Throwable t) {
            throw unchecked(t);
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
        try {
            Handles.XOR[5].invokeExact(loops, target, at, a, aAt, b, bAt, c, cAt, d, dAt, e, eAt, length);
        } catch (Throwable t) {
            throw unchecked(t);
        }
    }
}
