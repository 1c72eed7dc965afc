package org.bxor.internal.kernel.vector;

import static java.util.Objects.requireNonNull;

import java.lang.foreign.MemorySegment;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.bxor.BitMatrix;
import org.bxor.internal.program.StepTable;
import org.bxor.internal.program.XorProgram;

/**
 * Computes a sparse matrix a row at a time, straight on the caller's packets. All matrices share one loop for each
 * weight of row, so few are ever compiled.
 */
final class RowLoops {
    /** At worst, a loop of this weight takes C2 half a second. */
    private static final int MAX_WEIGHT = 9;

    /** Each row checks its ranges once a tile, so long tiles pay even though they leave the first-level cache. */
    private static final int TILE = 4096;
    /** The interpreter's copy of a packet costs about as much as this many loads. */
    private static final int COPY_COST = 3;

    private static final int TURN = LoopWriter.turnBytes(true);
    private static final Map<Integer, VectorLoop[]> BY_WEIGHT = new ConcurrentHashMap<>();

    private final int[] steps;
    private final int inputs;
    private final int[] weights;
    private final VectorLoop[][] loopsOfWeight = new VectorLoop[MAX_WEIGHT + 1][];

    private RowLoops(StepTable rows, int[] weights, boolean waitsForJit) {
        this.weights = weights;
        steps = rows.words();
        inputs = rows.inputs();
        for (int weight : weights) {
            loopsOfWeight[weight] = waitsForJit
                    ? BY_WEIGHT.computeIfAbsent(weight, unused -> loopsFor(weight, true))
                    : loopsFor(weight, false);
        }
    }

    private static VectorLoop[] loopsFor(int weight, boolean waitsForJit) {
        BitSet all = new BitSet();
        all.set(0, weight);
        return SegmentKinds.loopsFor(XorProgram.rowByRow(BitMatrix.of(weight, List.of(all))), true, waitsForJit);
    }

    /** Returns nothing if the interpreter would be faster on the given steps, copies and all. */
    static Optional<RowLoops> of(BitMatrix matrix, StepTable interpreted, boolean waitsForJit) {
        StepTable rows = StepTable.ofRows(matrix);
        int[] weights = IntStream.range(0, matrix.rows())
                .map(row -> matrix.row(row).cardinality())
                .distinct()
                .sorted()
                .toArray();
        boolean pays = rows.cost() <= interpreted.cost() + COPY_COST * (rows.inputs() + rows.outputs());
        return pays && weights[0] > 0 && weights[weights.length - 1] <= MAX_WEIGHT
                ? Optional.of(new RowLoops(rows, weights, waitsForJit))
                : Optional.empty();
    }

    /** Returns false, having written nothing, while a loop is still to be warmed. */
    boolean run(int variant, MemorySegment in, long inOffset, MemorySegment out, long outOffset, long length) {
        boolean ready = true;
        for (int weight : weights) {
            VectorLoop loop = loopsOfWeight[weight][variant];
            if (loop.ifFast() == null) {
                loop.request();
                ready = false;
            }
        }
        long whole = length & -TURN;
        for (long start = 0; ready && start < whole; start += TILE) {
            runRows(variant, in, inOffset + start, out, outOffset + start, length, (int) Math.min(TILE, whole - start));
        }
        if (ready && whole < length) {
            long last = length - TURN;
            runRows(variant, in, inOffset + last, out, outOffset + last, length, TURN);
        }
        return ready;
    }

    private void runRows(
            int variant, MemorySegment in, long inOffset, MemorySegment out, long outOffset, long stride, int length) {
        for (int step = 0; step < steps.length; step += 2 + steps[step]) {
            requireNonNull(loopsOfWeight[steps[step]][variant].ifFast())
                    .run(
                            in,
                            out,
                            inOffset,
                            outOffset + (steps[step + 1] - inputs) * stride,
                            stride,
                            length,
                            steps,
                            step + 2);
        }
    }

    void warmUp(int variant) {
        for (int weight : weights) {
            JitWatch.await(loopsOfWeight[weight][variant]);
        }
    }
}
