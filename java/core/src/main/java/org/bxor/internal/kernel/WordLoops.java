package org.bxor.internal.kernel;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Plain Java, a word at a time, for lengths of a word or more. C2 vectorizes a loop over several arrays only if all
 * have the same index, so that case has a loop of its own. The last word overlaps the one before it. It is read first,
 * since the loop may overwrite an operand.
 */
public final class WordLoops implements XorLoops {
    public static final WordLoops INSTANCE = new WordLoops();

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

    /** C2 does not vectorize a loop that it has seen to be short, so short lengths must stay out of it. */
    static final int SHORTEST_VECTORIZED = 512;

    private WordLoops() {}

    private static long word(byte[] array, int index) {
        return (long) WORDS.get(array, index);
    }

    @Override
    public void xor(byte[] target, int at, byte[] a, int aAt, byte[] b, int bAt, int length) {
        int last = length - Long.BYTES;
        long tail = word(a, aAt + last) ^ word(b, bAt + last);
        if (length >= SHORTEST_VECTORIZED && at == aAt && at == bAt) {
            for (int i = at, end = at + last; i < end; i += Long.BYTES) {
                WORDS.set(target, i, word(a, i) ^ word(b, i));
            }
        } else {
            for (int i = 0; i < last; i += Long.BYTES) {
                WORDS.set(target, at + i, word(a, aAt + i) ^ word(b, bAt + i));
            }
        }
        WORDS.set(target, at + last, tail);
    }

    @Override
    public void xor(byte[] target, int at, byte[] a, int aAt, byte[] b, int bAt, byte[] c, int cAt, int length) {
        int last = length - Long.BYTES;
        long tail = word(a, aAt + last) ^ word(b, bAt + last) ^ word(c, cAt + last);
        if (length >= SHORTEST_VECTORIZED && at == aAt && at == bAt && at == cAt) {
            for (int i = at, end = at + last; i < end; i += Long.BYTES) {
                WORDS.set(target, i, word(a, i) ^ word(b, i) ^ word(c, i));
            }
        } else {
            for (int i = 0; i < last; i += Long.BYTES) {
                WORDS.set(target, at + i, word(a, aAt + i) ^ word(b, bAt + i) ^ word(c, cAt + i));
            }
        }
        WORDS.set(target, at + last, tail);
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
        int last = length - Long.BYTES;
        long tail = word(a, aAt + last) ^ word(b, bAt + last) ^ word(c, cAt + last) ^ word(d, dAt + last);
        if (length >= SHORTEST_VECTORIZED && at == aAt && at == bAt && at == cAt && at == dAt) {
            for (int i = at, end = at + last; i < end; i += Long.BYTES) {
                WORDS.set(target, i, word(a, i) ^ word(b, i) ^ word(c, i) ^ word(d, i));
            }
        } else {
            for (int i = 0; i < last; i += Long.BYTES) {
                WORDS.set(target, at + i, word(a, aAt + i) ^ word(b, bAt + i) ^ word(c, cAt + i) ^ word(d, dAt + i));
            }
        }
        WORDS.set(target, at + last, tail);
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
        int last = length - Long.BYTES;
        long tail = word(a, aAt + last)
                ^ word(b, bAt + last)
                ^ word(c, cAt + last)
                ^ word(d, dAt + last)
                ^ word(e, eAt + last);
        if (length >= SHORTEST_VECTORIZED && at == aAt && at == bAt && at == cAt && at == dAt && at == eAt) {
            for (int i = at, end = at + last; i < end; i += Long.BYTES) {
                WORDS.set(target, i, word(a, i) ^ word(b, i) ^ word(c, i) ^ word(d, i) ^ word(e, i));
            }
        } else {
            for (int i = 0; i < last; i += Long.BYTES) {
                WORDS.set(
                        target,
                        at + i,
                        word(a, aAt + i) ^ word(b, bAt + i) ^ word(c, cAt + i) ^ word(d, dAt + i) ^ word(e, eAt + i));
            }
        }
        WORDS.set(target, at + last, tail);
    }
}
