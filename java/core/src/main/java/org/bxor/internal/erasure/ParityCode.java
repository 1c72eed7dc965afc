package org.bxor.internal.erasure;

import java.util.Arrays;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.matrix.Cauchy;
import org.bxor.internal.matrix.FieldTables;
import org.bxor.internal.matrix.GaloisField;
import org.bxor.internal.matrix.Vandermonde;

/** The code of k data and m parity shards, as a matrix over a field. Each is a stored format: see docs/formats.md. */
public final class ParityCode {
    public static final int MAX_SHARDS = 256;

    private final int data;
    private final FieldTables field;
    private final int[][] parity;
    private final boolean isBytewise;

    private ParityCode(int data, FieldTables field, int[][] parity, boolean isBytewise) {
        this.data = data;
        this.field = field;
        this.parity = parity;
        this.isBytewise = isBytewise;
    }

    public static ParityCode cauchy(int data, int parityShards) {
        FieldTables field = FieldTables.of(Byte.SIZE);
        return new ParityCode(data, field, Cauchy.elements(field.field(), parityShards, data), true);
    }

    public static ParityCode vandermonde(int data, int parityShards) {
        FieldTables field = FieldTables.of(Byte.SIZE);
        return new ParityCode(data, field, Vandermonde.elements(field, parityShards, data), true);
    }

    /**
     * The field has 1, 2, 4 or 8 bits, so that a byte holds whole elements and a group is a power of two long. Shards of the
     * usual sizes then have no tail, and any tail can be coded by the same matrix.
     */
    public static ParityCode interleaved(int data, int parityShards) {
        int shards = data + parityShards;
        FieldTables field = FieldTables.of(data == 1 || parityShards == 1 ? 1 : shards <= 4 ? 2 : shards <= 16 ? 4 : 8);
        if (field.field().bits() == 1) {
            int[][] ones = new int[parityShards][data];
            for (int[] row : ones) {
                Arrays.fill(row, 1);
            }
            return new ParityCode(data, field, ones, false);
        }
        ParityCode code = new ParityCode(data, field, Cauchy.elements(field.field(), parityShards, data), false);
        code.lighten();
        return code;
    }

    /** Scaling a row or a column keeps every square part invertible, and can save many XORs. */
    private void lighten() {
        int[] first = parity[0].clone();
        int[] ones = new int[field.order + 1];
        for (int element = 0; element < ones.length; element++) {
            for (int bit = 0; bit < field().bits(); bit++) {
                ones[element] += Integer.bitCount(field.multiply(element, 1 << bit));
            }
        }
        for (int[] row : parity) {
            for (int j = 0; j < data; j++) {
                row[j] = field.divide(row[j], first[j]);
            }
            int best = 1;
            int fewest = Integer.MAX_VALUE;
            for (int factor = 1; factor < ones.length; factor++) {
                int total = 0;
                for (int element : row) {
                    total += ones[field.multiply(element, factor)];
                }
                if (total < fewest) {
                    fewest = total;
                    best = factor;
                }
            }
            scale(row, best);
        }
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

    /**
     * Returns a row for each target, which gives that shard from the sources.
     *
     * @param sources k shards, in ascending order
     */
    int[][] solve(int[] sources, int[] targets) {
        // Each data shard as a combination of the sources.
        int[][] dataRows = new int[data][];
        int known = 0;
        for (; known < data && sources[known] < data; known++) {
            dataRows[sources[known]] = new int[data];
            dataRows[sources[known]][known] = 1;
        }
        int[] lost = new int[data - known];
        for (int shard = 0, i = 0; shard < data; shard++) {
            if (dataRows[shard] == null) {
                lost[i++] = shard;
            }
        }
        // Each parity among the sources is an equation: the lost shards' part, and then the rest of it.
        int[][] equations = new int[lost.length][lost.length + data];
        for (int i = 0; i < lost.length; i++) {
            int[] row = parity[sources[known + i] - data];
            for (int j = 0; j < lost.length; j++) {
                equations[i][j] = row[lost[j]];
            }
            for (int j = 0; j < known; j++) {
                equations[i][lost.length + j] = row[sources[j]];
            }
            equations[i][lost.length + known + i] = 1;
        }
        eliminate(equations);
        for (int i = 0; i < lost.length; i++) {
            dataRows[lost[i]] = Arrays.copyOfRange(equations[i], lost.length, lost.length + data);
        }
        int[][] rows = new int[targets.length][];
        for (int i = 0; i < targets.length; i++) {
            rows[i] = targets[i] < data ? dataRows[targets[i]] : new int[data];
            for (int j = 0; targets[i] >= data && j < data; j++) {
                addTimes(rows[i], dataRows[j], parity[targets[i] - data][j]);
            }
        }
        return rows;
    }

    /** Every square part of the code is invertible, so no pivot is ever zero. */
    private void eliminate(int[][] equations) {
        for (int pivot = 0; pivot < equations.length; pivot++) {
            scale(equations[pivot], field.divide(1, equations[pivot][pivot]));
            for (int i = 0; i < equations.length; i++) {
                if (i != pivot) {
                    addTimes(equations[i], equations[pivot], equations[i][pivot]);
                }
            }
        }
    }

    private void scale(int[] row, int factor) {
        for (int j = 0; j < row.length; j++) {
            row[j] = field.multiply(row[j], factor);
        }
    }

    private void addTimes(int[] sum, int[] row, int factor) {
        for (int j = 0; j < sum.length; j++) {
            sum[j] ^= field.multiply(row[j], factor);
        }
    }
}
