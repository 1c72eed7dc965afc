package org.bxor.internal.kernel;

import static org.bxor.internal.math.Integers.ceilDiv;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.bxor.internal.matrix.ByteMatrix;
import org.bxor.internal.program.Horner;
import org.bxor.internal.program.StepTable;
import org.bxor.internal.program.XorProgram;

/** Multiplies by a matrix over GF(256) in plain Java: it walks {@link Horner}'s steps on tiles, eight bytes to a word. */
public final class DoublingRoutine extends Routine {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());
    private static final long HIGH_BITS = 0x8080_8080_8080_8080L;
    private static final long CARRIES = 0x1D1D_1D1D_1D1D_1D1DL;

    private final int[] steps;
    private final boolean[] doubles;
    private final int places;

    DoublingRoutine(XorProgram program) {
        super(program.inputs(), program.outputs(), 1);
        StepTable table = StepTable.of(program);
        steps = table.words();
        places = table.places();
        doubles = new boolean[program.values() - inputs];
        for (int step = 0; step < doubles.length; step++) {
            doubles[step] = program.doubles(inputs + step);
        }
    }

    /** Shared sums do not pay if there are so many that the tiles must be short. */
    static DoublingRoutine planned(ByteMatrix matrix) {
        DoublingRoutine planned = new DoublingRoutine(Horner.plannedForWalking(matrix));
        return Scratch.tileBytes(planned.places) == Scratch.tileBytes(1)
                ? planned
                : new DoublingRoutine(Horner.rowByRow(matrix));
    }

    @Override
    public void run(Buffers buffers) {
        byte[][] tiles = buffers.scratch().tiles(places);
        for (long start = 0; start < buffers.length(); start += Scratch.tileBytes(places)) {
            int bytes = (int) Math.min(Scratch.tileBytes(places), buffers.length() - start);
            BufferCopies.readInputs(buffers, start, tiles, bytes);
            // What lies beyond the bytes does not matter.
            walk(tiles, Math.max(WordLoops.SHORTEST_VECTORIZED, ceilDiv(bytes, LINE) * LINE));
            BufferCopies.writeOutputs(buffers, start, tiles, bytes);
        }
    }

    private void walk(byte[][] tiles, int length) {
        for (int step = 0, at = 0; at < steps.length; step++, at += 2 + steps[at]) {
            byte[] target = tiles[steps[at + 1]];
            int next = at + 2;
            int end = next + steps[at];
            if (next == end) {
                Arrays.fill(target, 0, length, (byte) 0);
            } else if (doubles[step]) {
                int joined = Math.min(end - next - 1, 3);
                addToTwice(target, tiles, next, joined, length);
                sum(target, target, tiles, next + 1 + joined, end, length);
            } else if (next + 1 == end) {
                System.arraycopy(tiles[steps[next]], 0, target, 0, length);
            } else {
                sum(target, tiles[steps[next]], tiles, next + 1, end, length);
            }
        }
    }

    /** Sets the target to twice the operand at {@code first}, plus this many after it. */
    private void addToTwice(byte[] target, byte[][] tiles, int first, int count, int length) {
        byte[] doubled = tiles[steps[first]];
        switch (count) {
            case 0 -> addToTwice(target, doubled, length);
            case 1 -> addToTwice(target, doubled, tiles[steps[first + 1]], length);
            case 2 -> addToTwice(target, doubled, tiles[steps[first + 1]], tiles[steps[first + 2]], length);
            default ->
                addToTwice(
                        target,
                        doubled,
                        tiles[steps[first + 1]],
                        tiles[steps[first + 2]],
                        tiles[steps[first + 3]],
                        length);
        }
    }

    /** Sets the target to the XOR of an array and the operands from {@code next} to {@code end}. */
    private void sum(byte[] target, byte[] first, byte[][] tiles, int next, int end, int length) {
        WordLoops loops = WordLoops.INSTANCE;
        for (byte[] sum = first; next < end; next += 4, sum = target) {
            byte[] a = tiles[steps[next]];
            switch (end - next) {
                case 1 -> loops.xor(target, 0, sum, 0, a, 0, length);
                case 2 -> loops.xor(target, 0, sum, 0, a, 0, tiles[steps[next + 1]], 0, length);
                case 3 ->
                    loops.xor(target, 0, sum, 0, a, 0, tiles[steps[next + 1]], 0, tiles[steps[next + 2]], 0, length);
                default ->
                    loops.xor(
                            target,
                            0,
                            sum,
                            0,
                            a,
                            0,
                            tiles[steps[next + 1]],
                            0,
                            tiles[steps[next + 2]],
                            0,
                            tiles[steps[next + 3]],
                            0,
                            length);
            }
        }
    }

    private static long word(byte[] array, int index) {
        return (long) WORDS.get(array, index);
    }

    private static long twice(long bytes) {
        long high = bytes & HIGH_BITS;
        return ((bytes ^ high) << 1) ^ ((high - (high >>> 7)) & CARRIES);
    }

    private static void addToTwice(byte[] target, byte[] doubled, int length) {
        for (int i = 0; i < length; i += Long.BYTES) {
            WORDS.set(target, i, twice(word(doubled, i)));
        }
    }

    private static void addToTwice(byte[] target, byte[] doubled, byte[] a, int length) {
        for (int i = 0; i < length; i += Long.BYTES) {
            WORDS.set(target, i, twice(word(doubled, i)) ^ word(a, i));
        }
    }

    private static void addToTwice(byte[] target, byte[] doubled, byte[] a, byte[] b, int length) {
        for (int i = 0; i < length; i += Long.BYTES) {
            WORDS.set(target, i, twice(word(doubled, i)) ^ word(a, i) ^ word(b, i));
        }
    }

    private static void addToTwice(byte[] target, byte[] doubled, byte[] a, byte[] b, byte[] c, int length) {
        for (int i = 0; i < length; i += Long.BYTES) {
            WORDS.set(target, i, twice(word(doubled, i)) ^ word(a, i) ^ word(b, i) ^ word(c, i));
        }
    }
}
