package org.bxor.internal.packet.repair;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import org.bxor.Kernel;
import org.bxor.internal.engine.Engine;
import org.bxor.internal.engine.OneShotMultiplier;
import org.bxor.internal.matrix.FieldTables;
import org.jspecify.annotations.Nullable;

/**
 * Computes any symbols of a systematic Cauchy code from any k others. A symbol is a run of bytes, cut into as many
 * slices as the field has bits. Data symbol j has index j, and the symbol of an index i from k on is the sum over j of
 * {@code weight(j) / (i xor j)} times data symbol j.
 *
 * <p>Weighted, the symbols are the values of one rational function, so Lagrange's formula gives each coefficient
 * directly, and a new loss pattern needs no elimination. Not thread-safe.
 */
public final class Interpolation {
    public static final int MAX_BITS = 11;

    /** Larger matrices go in tiles, so that their steps take a few megabytes at most. */
    private static final int MAX_ENTRIES = 1 << 20;

    private static final int TILE_INPUTS = 2048;
    private static final int TILE_OUTPUTS = 512;

    private final OneShotMultiplier sums;
    private final boolean firstIsXor;
    private FieldTables field = FieldTables.of(2);
    private int bits;
    private int sourceCount;
    private int targetCount;
    /** The index of each source and then of each target. */
    private int[] indexes = {};
    /** For each of those, the logarithm of what Lagrange's formula multiplies it by. */
    private int[] factors = {};

    /** For one target, where the bit matrix of each source's coefficient starts in the field's table. */
    private int[] matrices = {};

    private int slices;
    private boolean tiled;
    private @Nullable Engine kept;
    private MemorySegment partial = MemorySegment.NULL;

    private Interpolation(Kernel kernel, boolean firstIsXor) {
        sums = new OneShotMultiplier(kernel);
        this.firstIsXor = firstIsXor;
    }

    /** The code within a path. Its weights are {@code k xor j}, which make the first repair a plain XOR. */
    public static Interpolation ofRepairs(Kernel kernel) {
        return new Interpolation(kernel, true);
    }

    /** The code across paths. Its weights are 1: a plain XOR of paths would often be a source packet. */
    public static Interpolation ofSpares(Kernel kernel) {
        return new Interpolation(kernel, false);
    }

    /**
     * Says what is held and what is wanted.
     *
     * @param sources the index of each of the k inputs: input j is data symbol j, or else a symbol from k on
     * @param targets the index of each output, none of which is a source
     */
    public void set(int bits, int[] sources, int sourceCount, int[] targets, int targetCount) {
        this.bits = bits;
        this.sourceCount = sourceCount;
        this.targetCount = targetCount;
        field = FieldTables.of(bits);
        int count = sourceCount + targetCount;
        if (indexes.length < count) {
            indexes = new int[2 * count];
            factors = new int[2 * count];
            matrices = new int[2 * count];
        }
        System.arraycopy(sources, 0, indexes, 0, sourceCount);
        System.arraycopy(targets, 0, indexes, sourceCount, targetCount);
        findFactors(count);
        kept = null;
        slices = isPlainXor() ? 1 : bits;
        tiled = count * slices > Engine.MAX_PACKETS || sourceCount * targetCount * slices * slices > MAX_ENTRIES;
        if (!tiled) {
            writeRows(0, sourceCount, 0, targetCount);
        }
    }

    /** Sets this to give the first symbols after the data for good, so that the code for that gets tuned. */
    public Interpolation encoding(int bits, int data, int redundant) {
        set(
                bits,
                IntStream.range(0, data).toArray(),
                data,
                IntStream.range(data, data + redundant).toArray(),
                redundant);
        kept = tiled ? null : sums.toEngine();
        return this;
    }

    /** A factor that would be zero is left out of each product; the table's logarithm of zero is 0 for that. */
    private void findFactors(int count) {
        int[] logarithms = field.logarithms;
        for (int i = 0; i < count; i++) {
            factors[i] = firstIsXor && indexes[i] < sourceCount ? -logarithms[sourceCount ^ indexes[i]] : 0;
        }
        for (int lost = 0; lost < sourceCount; lost++) {
            int substitute = indexes[lost];
            for (int i = 0; substitute != lost && i < count; i++) {
                factors[i] += logarithms[indexes[i] ^ substitute] - logarithms[indexes[i] ^ lost];
            }
        }
        for (int i = 0; i < count; i++) {
            factors[i] = Math.floorMod(factors[i], field.order);
        }
    }

    private int logarithmOf(int target, int source) {
        int at = sourceCount + target;
        int logarithm = factors[at] - factors[source] - field.logarithms[indexes[at] ^ indexes[source]];
        logarithm += field.order & (logarithm >> 31);
        return logarithm + (field.order & (logarithm >> 31));
    }

    private boolean isPlainXor() {
        boolean plain = targetCount == 1;
        for (int source = 0; plain && source < sourceCount; source++) {
            plain = logarithmOf(0, source) == 0;
        }
        return plain;
    }

    private void writeRows(int firstSource, int sources, int firstTarget, int targets) {
        sums.clear(sources * slices);
        for (int target = firstTarget; target < firstTarget + targets; target++) {
            for (int i = 0; i < sources; i++) {
                matrices[i] = logarithmOf(target, firstSource + i) * bits;
            }
            for (int row = 0; row < slices; row++) {
                writeRow(row, sources);
            }
        }
    }

    /** Gathers a word of the row at a time, since a loop over the few ones of each element would mispredict its end. */
    private void writeRow(int row, int sources) {
        sums.startRow();
        long mask = 0;
        int filled = 0;
        for (int i = 0; i < sources; i++) {
            mask |= (long) field.matrixRows[matrices[i] + row] << filled;
            filled += slices;
            if (filled + slices > Long.SIZE || i == sources - 1) {
                sums.add((i + 1) * slices - filled, mask);
                mask = 0;
                filled = 0;
            }
        }
    }

    /** Takes the sources and gives the targets, end to end from each offset. The size is a multiple of the bits. */
    public void apply(MemorySegment in, long inOffset, MemorySegment out, long outOffset, int size) {
        if (kept != null) {
            kept.applyToChecked(in, inOffset, out, outOffset, size / slices);
        } else if (tiled) {
            applyInTiles(in, inOffset, out, outOffset, size);
        } else {
            sums.apply(in, inOffset, out, outOffset, size / slices);
        }
    }

    private void applyInTiles(MemorySegment in, long inOffset, MemorySegment out, long outOffset, long size) {
        for (int target = 0; target < targetCount; target += TILE_OUTPUTS / slices) {
            int targets = Math.min(TILE_OUTPUTS / slices, targetCount - target);
            long at = outOffset + target * size;
            if (partial.byteSize() < targets * size) {
                partial = MemorySegment.ofArray(new byte[(int) (targets * size)]);
            }
            for (int source = 0; source < sourceCount; source += TILE_INPUTS / slices) {
                writeRows(source, Math.min(TILE_INPUTS / slices, sourceCount - source), target, targets);
                sums.apply(
                        in, inOffset + source * size, source == 0 ? out : partial, source == 0 ? at : 0, size / slices);
                for (long i = 0; source > 0 && i < targets * size; i++) {
                    out.set(JAVA_BYTE, at + i, (byte) (out.get(JAVA_BYTE, at + i) ^ partial.get(JAVA_BYTE, i)));
                }
            }
        }
    }
}
