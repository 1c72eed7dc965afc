package org.bxor.internal.packet.repair;

import java.util.stream.IntStream;
import org.bxor.Kernel;
import org.bxor.internal.engine.CachedMultiplier;
import org.bxor.internal.engine.OneShotMultiplier;
import org.bxor.internal.matrix.CauchySolver;
import org.bxor.internal.matrix.FieldTables;
import org.jspecify.annotations.Nullable;

/**
 * Computes any symbols of a {@linkplain CauchySolver Cauchy code} from any k others, with XORs alone. A symbol is a run of
 * bytes, cut into as many slices as the field has bits. Not thread-safe.
 */
public final class Interpolation {
    public static final int MAX_BITS = 11;

    /** Larger matrices go in tiles, so that their steps take a few megabytes at most. */
    private static final int MAX_ENTRIES = 1 << 20;

    private static final int TILE_INPUTS = 2048;
    private static final int TILE_OUTPUTS = 512;

    private final OneShotMultiplier multiplier;
    private final CauchySolver solver;
    private FieldTables field = FieldTables.of(2);
    private int bits;
    private int sourceCount;
    private int targetCount;

    /** For one target, where the bit matrix of each source's coefficient starts in the field's table. */
    private int[] matrices = {};

    private int slices;
    private boolean tiled;
    private @Nullable CachedMultiplier kept;
    private byte[] partial = {};

    private Interpolation(Kernel kernel, boolean firstIsXor) {
        multiplier = new OneShotMultiplier(kernel);
        solver = new CauchySolver(
                index -> firstIsXor && index < sourceCount ? -field.logarithms[sourceCount ^ index] : 0);
    }

    /** The code within a path. Data symbol j is scaled by {@code 1 / (k xor j)}, which makes the first repair a plain XOR. */
    public static Interpolation ofRepairs(Kernel kernel) {
        return new Interpolation(kernel, true);
    }

    /** The code across paths. It is not scaled, because a plain XOR of paths would often be a source packet. */
    public static Interpolation ofSpares(Kernel kernel) {
        return new Interpolation(kernel, false);
    }

    /**
     * Sets the symbols that are held and those that are wanted.
     *
     * @param sources the index of each of the k inputs
     * @param targets the index of each output, none of which is a source
     */
    public void set(int bits, int[] sources, int sourceCount, int[] targets, int targetCount) {
        this.bits = bits;
        this.sourceCount = sourceCount;
        this.targetCount = targetCount;
        field = FieldTables.of(bits);
        int count = sourceCount + targetCount;
        matrices = matrices.length < count ? new int[2 * count] : matrices;
        solver.solve(field, sources, sourceCount, targets, targetCount);
        kept = null;
        slices = isPlainXor() ? 1 : bits;
        tiled = count * slices > CachedMultiplier.MAX_PACKETS
                || sourceCount * targetCount * slices * slices > MAX_ENTRIES;
        if (!tiled) {
            writeRows(0, sourceCount, 0, targetCount);
        }
    }

    /** Makes this an encoder: it always computes the first symbols after the data, so its code is worth tuning. */
    public Interpolation encoding(int bits, int data, int redundant) {
        set(
                bits,
                IntStream.range(0, data).toArray(),
                data,
                IntStream.range(data, data + redundant).toArray(),
                redundant);
        kept = tiled ? null : multiplier.toCached();
        return this;
    }

    private boolean isPlainXor() {
        boolean plain = targetCount == 1;
        for (int source = 0; plain && source < sourceCount; source++) {
            plain = solver.logarithmOf(0, source) == 0;
        }
        return plain;
    }

    private void writeRows(int firstSource, int sources, int firstTarget, int targets) {
        multiplier.clear(sources * slices);
        for (int target = firstTarget; target < firstTarget + targets; target++) {
            for (int i = 0; i < sources; i++) {
                matrices[i] = solver.logarithmOf(target, firstSource + i) * bits;
            }
            for (int row = 0; row < slices; row++) {
                writeRow(row, sources);
            }
        }
    }

    /** Gathers a word of the row at a time, since a loop over the few ones of each element would mispredict its end. */
    private void writeRow(int row, int sources) {
        multiplier.startRow();
        char[] matrixRows = field.matrixRows();
        long mask = 0;
        int filled = 0;
        for (int i = 0; i < sources; i++) {
            mask |= (long) matrixRows[matrices[i] + row] << filled;
            filled += slices;
            if (filled + slices > Long.SIZE || i == sources - 1) {
                multiplier.add((i + 1) * slices - filled, mask);
                mask = 0;
                filled = 0;
            }
        }
    }

    /** Takes the sources and gives the targets, end to end from each offset. The size is a multiple of the bits. */
    public void apply(byte[] in, long inOffset, byte[] out, long outOffset, int size) {
        if (kept != null) {
            kept.applyToChecked(in, inOffset, out, outOffset, size / slices);
        } else if (tiled) {
            applyInTiles(in, inOffset, out, outOffset, size);
        } else {
            multiplier.apply(in, inOffset, out, outOffset, size / slices);
        }
    }

    private void applyInTiles(byte[] in, long inOffset, byte[] out, long outOffset, long size) {
        for (int target = 0; target < targetCount; target += TILE_OUTPUTS / slices) {
            int targets = Math.min(TILE_OUTPUTS / slices, targetCount - target);
            long at = outOffset + target * size;
            if (partial.length < targets * size) {
                partial = new byte[(int) (targets * size)];
            }
            for (int source = 0; source < sourceCount; source += TILE_INPUTS / slices) {
                writeRows(source, Math.min(TILE_INPUTS / slices, sourceCount - source), target, targets);
                multiplier.apply(
                        in, inOffset + source * size, source == 0 ? out : partial, source == 0 ? at : 0, size / slices);
                for (int i = 0; source > 0 && i < targets * size; i++) {
                    out[(int) at + i] ^= partial[i];
                }
            }
        }
    }
}
