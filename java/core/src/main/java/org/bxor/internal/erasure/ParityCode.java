package org.bxor.internal.erasure;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.matrix.CauchySolver;
import org.bxor.internal.matrix.FieldTables;
import org.bxor.internal.matrix.GaloisField;

/** The code of k data and m parity shards, as a matrix over a field. Each is a stored format: see docs/formats.md. */
public final class ParityCode {
    public static final int MAX_SHARDS = 256;

    private final int data;
    private final FieldTables field;

    /** The logarithm of each shard's scale, as {@link CauchySolver} defines it. */
    private final int[] scales;

    private final int[][] parity;
    private final boolean isBytewise;

    private ParityCode(int data, FieldTables field, int[] scales, boolean isBytewise) {
        this.data = data;
        this.field = field;
        this.scales = scales;
        this.isBytewise = isBytewise;
        parity = solve(
                IntStream.range(0, data).toArray(),
                IntStream.range(data, scales.length).toArray());
    }

    public static ParityCode cauchy(int data, int parityShards) {
        return new ParityCode(data, FieldTables.of(Byte.SIZE), new int[data + parityShards], true);
    }

    /**
     * Backblaze's matrix is V·T⁻¹, where V(r, c) = rᶜ and T is the top of V. Row r evaluates at r the polynomial that takes
     * the data's values at 0, 1, 2 and so on. By Lagrange's formula, that is a scaled Cauchy matrix.
     */
    public static ParityCode vandermonde(int data, int parityShards) {
        FieldTables field = FieldTables.of(Byte.SIZE);
        int[] scales = new int[data + parityShards];
        for (int shard = 0; shard < scales.length; shard++) {
            for (int other = 0; other < data; other++) {
                scales[shard] += field.logarithms[shard ^ other];
            }
        }
        return new ParityCode(data, field, scales, true);
    }

    /**
     * The field has 1, 2, 4 or 8 bits, so that a byte holds whole elements and a group is a power of two long. Shards of the
     * usual sizes then have no tail, and any tail can be coded by the same matrix.
     */
    public static ParityCode interleaved(int data, int parityShards) {
        int shards = data + parityShards;
        FieldTables field = FieldTables.of(data == 1 || parityShards == 1 ? 1 : shards <= 4 ? 2 : shards <= 16 ? 4 : 8);
        int[] scales = new int[shards];
        if (field.order > 1) {
            // The first parity shard becomes a plain XOR.
            Arrays.setAll(scales, shard -> shard < data ? -field.logarithms[data ^ shard] : 0);
            int[][] rows = new ParityCode(data, field, scales, false).parity;
            for (int row = 0; row < parityShards; row++) {
                scales[data + row] = field.logarithms[lightestFactor(field, rows[row])];
            }
        }
        return new ParityCode(data, field, scales, false);
    }

    /** The first factor that leaves a row with the fewest ones in its bit matrices, and so with the fewest XORs. */
    private static int lightestFactor(FieldTables field, int[] row) {
        int[] ones = new int[field.order + 1];
        for (int i = 0; i < field.matrixRows().length; i++) {
            ones[field.power(i / field.field().bits())] += Integer.bitCount(field.matrixRows()[i]);
        }
        int best = 1;
        int fewest = Integer.MAX_VALUE;
        for (int factor = 1; factor <= field.order; factor++) {
            int total = 0;
            for (int element : row) {
                total += ones[field.multiply(element, factor)];
            }
            best = total < fewest ? factor : best;
            fewest = Math.min(fewest, total);
        }
        return best;
    }

    public int data() {
        return data;
    }

    public int shards() {
        return data + parity.length;
    }

    GaloisField field() {
        return field.field();
    }

    /** Whether each byte is an element. Otherwise the bits of an element lie in neighbouring lines. */
    boolean isBytewise() {
        return isBytewise;
    }

    /** The bytes of a shard that can only be coded together. */
    public int granularity() {
        return isBytewise || field().bits() == 1 ? 1 : field().bits() * Routine.LINE;
    }

    /** The one data shard in which a change moves an element of the first two parity shards by these amounts, or -1. */
    int causeOf(int inFirst, int inSecond) {
        for (int shard = 0; shard < data; shard++) {
            if (field.multiply(inFirst, parity[1][shard]) == field.multiply(inSecond, parity[0][shard])) {
                return shard;
            }
        }
        return -1;
    }

    /** What one data shard adds to one parity shard, each counted from 0. */
    int element(int parityShard, int dataShard) {
        return parity[parityShard][dataShard];
    }

    /** Returns a row for each target, which gives that shard from the k sources. */
    int[][] solve(int[] sources, int[] targets) {
        return CauchySolver.rows(field, shard -> scales[shard], sources, targets);
    }
}
