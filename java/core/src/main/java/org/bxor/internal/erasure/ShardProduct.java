package org.bxor.internal.erasure;

import java.util.ArrayList;
import java.util.List;
import org.bxor.Kernel;
import org.bxor.internal.engine.CachedMultiplier;
import org.bxor.internal.kernel.BufferCopies;
import org.bxor.internal.kernel.Buffers;

/** Multiplies shards of any length by a matrix over a code's field. Thread-safe. */
interface ShardProduct {
    static ShardProduct of(ParityCode code, int[][] elements, Kernel kernel) {
        if (elements[0].length == 0) {
            return ShardProduct::fillWithZeros;
        }
        List<Integer> plain = new ArrayList<>();
        List<Integer> others = new ArrayList<>();
        for (int row = 0; row < elements.length; row++) {
            (isPlain(elements[row]) ? plain : others).add(row);
        }
        return code.isBytewise()
                        && !plain.isEmpty()
                        && !others.isEmpty()
                        && CachedMultiplier.backendOf(kernel).gainsBySplitting()
                ? new SplitProduct(code, elements, List.of(others, plain), kernel)
                : new WholeProduct(code, elements, kernel);
    }

    /** Whether a row holds only zeros and ones, and so is a plain XOR in any field. */
    static boolean isPlain(int[] row) {
        for (int element : row) {
            if (element > 1) {
                return false;
            }
        }
        return true;
    }

    private static void fillWithZeros(Buffers shards) {
        byte[] zeros = new byte[(int) Math.min(shards.length(), 4096)];
        for (int shard = 0; shard < shards.count(); shard++) {
            for (long start = 0; start < shards.length(); start += zeros.length) {
                BufferCopies.write(
                        shards, shard, start, zeros, 0, (int) Math.min(zeros.length, shards.length() - start));
            }
        }
    }

    /** Takes separate buffers that have been checked. */
    void apply(Buffers shards);

    default void warmUp() {}
}
