package org.bxor.internal.packet.repair;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.bxor.BalancedCode;
import org.bxor.internal.matrix.CauchySolver;
import org.bxor.internal.matrix.ExposureSearch;
import org.bxor.internal.matrix.MatrixRows;
import org.bxor.packet.PathExposure;

/** Finds how few paths, spare ones included, let someone solve for a slice of a source packet. */
public final class SpareExposure {
    private static final long BUDGET = 200_000_000;
    /** Beyond this many slices, ranking even one set of paths takes seconds. */
    private static final int MAX_SLICES = 2048;

    private SpareExposure() {}

    public static PathExposure of(BalancedCode code, int spares, int bits) {
        if (spares == 0) {
            return new PathExposure(code.pathsToExpose() - 1, true);
        }
        if (code.packets() * bits > MAX_SLICES) {
            return new PathExposure(0, code.pathsToExpose() == 1);
        }
        List<List<Integer>> paths = code.paths();
        int phases = paths.stream().mapToInt(List::size).max().orElseThrow();
        int[] all = IntStream.range(0, paths.size() + spares).toArray();
        List<BitSet> spread = MatrixRows.of(CauchySolver.inBits(bits, Arrays.copyOf(all, paths.size()), all, bits));
        List<List<BitSet>> groups = new ArrayList<>();
        for (int path = 0; path < paths.size() + spares; path++) {
            List<BitSet> rows = new ArrayList<>();
            for (int phase = 0; phase < phases; phase++) {
                for (BitSet mix : spread.subList(path * bits, (path + 1) * bits)) {
                    rows.add(inSourceSlices(code, mix, phase, bits));
                }
            }
            groups.add(rows);
        }
        ExposureSearch.Result found = ExposureSearch.run(groups, code.packets() * bits, BUDGET);
        return new PathExposure(found.safe(), found.isExact());
    }

    /** Writes a sum of slices of the packets of one phase as a sum of slices of source packets. */
    private static BitSet inSourceSlices(BalancedCode code, BitSet mix, int phase, int bits) {
        BitSet sum = new BitSet();
        mix.stream().forEach(slice -> {
            List<Integer> path = code.paths().get(slice / bits);
            if (phase < path.size()) {
                code.encoding().row(path.get(phase)).stream().forEach(source -> sum.flip(source * bits + slice % bits));
            }
        });
        return sum;
    }
}
