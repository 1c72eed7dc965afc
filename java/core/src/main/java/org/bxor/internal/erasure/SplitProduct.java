package org.bxor.internal.erasure;

import java.util.List;
import org.bxor.Kernel;
import org.bxor.internal.kernel.Buffers;

/** A product in which some rows have a multiplier of their own. The parts take turns, so that the second finds the inputs in the caches. */
final class SplitProduct implements ShardProduct {
    private static final int TURN_BYTES = 16 << 10;

    private final int[][] rows;
    private final ShardProduct[] parts;

    SplitProduct(ParityCode code, int[][] elements, List<List<Integer>> rowsOfParts, Kernel kernel) {
        rows = rowsOfParts.stream()
                .map(part -> part.stream().mapToInt(row -> row).toArray())
                .toArray(int[][]::new);
        parts = rowsOfParts.stream()
                .map(part -> new WholeProduct(
                        code, part.stream().map(row -> elements[row]).toArray(int[][]::new), kernel))
                .toArray(ShardProduct[]::new);
    }

    @Override
    public void apply(Buffers shards) {
        int inputs = shards.inputs();
        for (long start = 0; start < shards.length(); start += TURN_BYTES) {
            for (int part = 0; part < parts.length; part++) {
                try (Buffers turn = Buffers.borrow()) {
                    turn.setSeparate(inputs, rows[part].length, 0);
                    turn.setLength(Math.min(TURN_BYTES, shards.length() - start));
                    for (int i = 0; i < turn.count(); i++) {
                        turn.set(i, shards, i < inputs ? i : inputs + rows[part][i - inputs], start);
                    }
                    parts[part].apply(turn);
                }
            }
        }
    }

    @Override
    public void warmUp() {
        for (ShardProduct part : parts) {
            part.warmUp();
        }
    }
}
