package org.bxor.internal.erasure;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.matrix.CauchySolver;
import org.bxor.internal.matrix.FieldTables;
import org.bxor.internal.matrix.GaloisField;
import org.jspecify.annotations.Nullable;

/** The code of k data and m parity shards, as a matrix over a field. Each is a stored format: see docs/formats.md. */
public final class ParityCode {
    public static final int MAX_SHARDS = 256;

    private final int data;
    private final FieldTables field;

    /** The logarithm of each shard's scale, as {@link CauchySolver} defines it. Null for a matrix that is not known to have that form. */
    private final int @Nullable [] scales;

    private final int[][] parity;
    private final boolean isBytewise;

    private ParityCode(int data, FieldTables field, int[] scales, boolean isBytewise) {
        this.data = data;
        this.field = field;
        this.scales = scales;
        this.isBytewise = isBytewise;
        parity = CauchySolver.rows(
                field,
                shard -> scales[shard],
                IntStream.range(0, data).toArray(),
                IntStream.range(data, scales.length).toArray());
    }

    /** Any matrix over GF(256). It keeps the rows. */
    public ParityCode(int data, int[][] rows) {
        this.data = data;
        field = FieldTables.of(Byte.SIZE);
        scales = null;
        parity = rows;
        isBytewise = true;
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

    /** It is not a copy. */
    public int[][] rows() {
        return parity;
    }

    /** Whether any k shards are known to give the others. */
    boolean survivesEveryLoss() {
        return scales != null;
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

    /** The shard in which a change moves an element of each parity shard by these amounts, of which one is not zero. -1 if none does, or several. */
    int causeOf(int[] changes) {
        int first = 0;
        while (changes[first] == 0) {
            first++;
        }
        int cause = IntStream.of(changes).filter(change -> change != 0).count() == 1 ? data + first : -1;
        for (int shard = 0; shard < data; shard++) {
            boolean fits = parity[first][shard] != 0;
            for (int row = 0; fits && row < changes.length; row++) {
                fits = field.multiply(changes[first], parity[row][shard])
                        == field.multiply(changes[row], parity[first][shard]);
            }
            if (fits && cause >= 0) {
                return -1;
            }
            cause = fits ? shard : cause;
        }
        return cause;
    }

    /** What one data shard adds to one parity shard, each counted from 0. */
    int element(int parityShard, int dataShard) {
        return parity[parityShard][dataShard];
    }

    /** Solves for the shards that are wanted and not present. Null wants all. Returns null if they cannot be rebuilt. */
    @Nullable
    LossSolution solve(boolean[] present, boolean @Nullable [] wanted) {
        int[] sources = new int[data];
        int[] targets = new int[present.length];
        int sourceCount = 0;
        int targetCount = 0;
        for (int shard = 0; shard < present.length; shard++) {
            if (present[shard] && sourceCount < data) {
                sources[sourceCount++] = shard;
            } else if (!present[shard] && (wanted == null || wanted[shard])) {
                targets[targetCount++] = shard;
            }
        }
        targets = Arrays.copyOf(targets, targetCount);
        int[] known = scales;
        if (targetCount == 0) {
            return new LossSolution(targets, targets, new int[0][]);
        }
        if (known == null) {
            return LossSolver.solve(parity, present, targets);
        }
        return sourceCount < data
                ? null
                : new LossSolution(sources, targets, CauchySolver.rows(field, shard -> known[shard], sources, targets));
    }
}
