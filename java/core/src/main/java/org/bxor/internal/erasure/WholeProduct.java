package org.bxor.internal.erasure;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.List;
import org.bxor.Kernel;
import org.bxor.internal.engine.CachedMultiplier;
import org.bxor.internal.kernel.BufferCopies;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.matrix.ByteMatrix;
import org.bxor.internal.matrix.GaloisField;

/** A product in one multiplier. Interleaved shards have their whole groups done where they lie, and then their tails. */
final class WholeProduct implements ShardProduct {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());
    /** For a distance of 1, 2 or 4 bits, those of a word whose number has that bit clear. */
    private static final long[] LOWER_BITS = {
        0, 0x5555_5555_5555_5555L, 0x3333_3333_3333_3333L, 0, 0x0F0F_0F0F_0F0F_0F0FL
    };

    /** The lines in a group. */
    private final int bits;

    private final CachedMultiplier multiplier;

    WholeProduct(ParityCode code, int[][] elements, Kernel kernel) {
        boolean isPlain = true;
        for (int[] row : elements) {
            isPlain &= ShardProduct.isPlain(row);
        }
        // Zeros and ones are plain XORs in any field, with no groups and so no tail.
        bits = isPlain || code.isBytewise() ? 1 : code.field().bits();
        if (!isPlain && code.isBytewise()) {
            multiplier = new CachedMultiplier(new ByteMatrix(elements), kernel);
            return;
        }
        multiplier = new CachedMultiplier(List.of(new GaloisField(bits).inBits(elements, bits)), bits, kernel);
    }

    @Override
    public void warmUp() {
        multiplier.warmUp();
    }

    @Override
    public void apply(Buffers shards) {
        long length = shards.length();
        int tail = bits == 1 ? 0 : (int) (length % ((long) bits * Routine.LINE));
        if (length > tail) {
            shards.setLength(length - tail);
            multiplier.applyToChecked(shards);
            shards.setLength(length);
        }
        if (tail > 0) {
            applyToTails(shards, length - tail, tail);
        }
    }

    /**
     * In a tail, the bits of an element lie side by side in a byte. Moving each to a line of its own makes a group, for
     * the same code as the rest. What lies past the tail does not matter, since no element depends on another.
     */
    private void applyToTails(Buffers shards, long start, int tail) {
        int group = bits * Routine.LINE;
        byte[] groups = shards.scratch().stage();
        for (int i = 0; i < shards.inputs(); i++) {
            BufferCopies.read(shards, i, start, groups, i * group, tail);
            transpose(groups, i * group);
        }
        multiplier.applyToChecked(groups, 0, groups, (long) shards.inputs() * group, group);
        for (int i = shards.inputs(); i < shards.count(); i++) {
            transpose(groups, i * group);
            BufferCopies.write(shards, i, start, groups, i * group, tail);
        }
    }

    /** Swaps bit b of each element in line j with bit j of that element in line b. It undoes itself. */
    private void transpose(byte[] groups, int group) {
        for (int distance = 1; distance < bits; distance *= 2) {
            long mask = LOWER_BITS[distance];
            int apart = distance * Routine.LINE;
            for (int block = group; block < group + bits * Routine.LINE; block += 2 * apart) {
                for (int i = block; i < block + apart; i += Long.BYTES) {
                    long low = (long) WORDS.get(groups, i);
                    long high = (long) WORDS.get(groups, i + apart);
                    long swapped = ((low >>> distance) ^ high) & mask;
                    WORDS.set(groups, i + apart, high ^ swapped);
                    WORDS.set(groups, i, low ^ (swapped << distance));
                }
            }
        }
    }
}
