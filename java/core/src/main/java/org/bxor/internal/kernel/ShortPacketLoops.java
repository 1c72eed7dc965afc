package org.bxor.internal.kernel;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Walks steps over short packets that lie end to end in one array, a place after a place. Getting into and out of a
 * vectorized loop takes longer than these take in plain words.
 */
final class ShortPacketLoops {

    private static final int BLOCK = 4 * Long.BYTES;
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());

    private ShortPacketLoops() {}

    /** A last block or word that would overhang is moved back, and writes some of the same bytes again. */
    static void walk(Interpreter program, byte[] places, int length) {
        if (length >= BLOCK) {
            for (int at = 0; at < length; at += BLOCK) {
                walkBlock(program, places, length, Math.min(at, length - BLOCK));
            }
        } else if (length >= Long.BYTES) {
            for (int at = 0; at < length; at += Long.BYTES) {
                walkWord(program, places, length, Math.min(at, length - Long.BYTES));
            }
        } else {
            for (int at = 0; at < length; at++) {
                walkByte(program, places, length, at);
            }
        }
    }

    private static void walkBlock(Interpreter program, byte[] places, int length, int at) {
        int[] steps = program.steps;
        for (int i = program.firstWord; i < program.endWord; ) {
            int end = i + 2 + steps[i];
            int target = steps[i + 1] * length + at;
            long a = 0;
            long b = 0;
            long c = 0;
            long d = 0;
            for (i += 2; i != end; i++) {
                int operand = steps[i] * length + at;
                a ^= (long) WORDS.get(places, operand);
                d ^= (long) WORDS.get(places, operand + 24);
                b ^= (long) WORDS.get(places, operand + 8);
                c ^= (long) WORDS.get(places, operand + 16);
            }
            WORDS.set(places, target, a);
            WORDS.set(places, target + 24, d);
            WORDS.set(places, target + 8, b);
            WORDS.set(places, target + 16, c);
        }
    }

    private static void walkWord(Interpreter program, byte[] places, int length, int at) {
        int[] steps = program.steps;
        for (int i = program.firstWord; i < program.endWord; ) {
            int end = i + 2 + steps[i];
            int target = steps[i + 1] * length + at;
            long sum = 0;
            for (i += 2; i != end; i++) {
                sum ^= (long) WORDS.get(places, steps[i] * length + at);
            }
            WORDS.set(places, target, sum);
        }
    }

    private static void walkByte(Interpreter program, byte[] places, int length, int at) {
        int[] steps = program.steps;
        for (int i = program.firstWord; i < program.endWord; ) {
            int end = i + 2 + steps[i];
            int target = steps[i + 1] * length + at;
            int sum = 0;
            for (i += 2; i != end; i++) {
                sum ^= places[steps[i] * length + at];
            }
            places[target] = (byte) sum;
        }
    }
}
