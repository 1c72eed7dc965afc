package org.bxor.internal.share.format;

import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.bxor.BalancedCode;
import org.bxor.BitMatrix;
import org.bxor.Mode;
import org.bxor.internal.latin.CodeLimits;
import org.bxor.internal.matrix.CauchySolver;
import org.bxor.internal.matrix.ExposureSearch;
import org.bxor.internal.matrix.GaloisField;
import org.bxor.internal.matrix.MatrixRows;
import org.bxor.internal.matrix.PatternCache;
import org.bxor.internal.matrix.SeededRandom;
import org.bxor.share.Exposure;

/** The matrices of a split. The balanced code gives the first {@code need} shares, and a Cauchy code spreads those to all shares. */
public record ShareCode(int need, int shares, int fieldBits, BitMatrix encoding, BitMatrix spread, Exposure exposure) {
    private static final long BUDGET_PER_CHECK = 20_000_000;
    private static final int DRAWS_PER_SIZE = 24;
    /** Beyond this many sets of need-1 shares, no draw could be shown to be safe against all of them. */
    private static final int MAX_SETS = 2000;

    private static final PatternCache<ShareCode> DRAWN = new PatternCache<>(8);

    public static ShareCode draw(Mode mode, int need, int shares, long seed) {
        return DRAWN.get(List.of(mode.isSealed(), need, shares, seed), () -> search(mode, need, shares, seed));
    }

    private static ShareCode search(Mode mode, int need, int shares, long seed) {
        int fewestBits = GaloisField.bitsFor(shares);
        if (need == shares || mode.isSealed()) {
            // Theorem 5 settles the first case. In the second, the cipher does.
            return draw(need, shares, need == shares ? 2 : fewestBits, 0, seed);
        }
        double sets = 1;
        for (int i = 0; i < need - 1; i++) {
            sets = sets * (shares - i) / (i + 1);
        }
        Random seeds = SeededRandom.from(seed);
        ShareCode best = draw(need, shares, fewestBits, 0, seeds.nextLong()).checked();
        for (int phases = fewestBits; phases <= Layout.MAX_PHASES && sets <= MAX_SETS; phases++) {
            // Each set exposes each packet with a chance of about 2^-phases. More phases cost more XORs.
            boolean hopeful = sets * need * phases <= 2 << phases;
            for (int i = 0; hopeful && i < DRAWS_PER_SIZE && best.exposure.safeShares() < need - 1; i++) {
                ShareCode next = draw(need, shares, phases, i, seeds.nextLong()).checked();
                best = next.exposure.safeShares() > best.exposure.safeShares() ? next : best;
                if (!next.exposure.exact()) {
                    return best;
                }
            }
        }
        return best;
    }

    private static ShareCode draw(int need, int shares, int phases, int attempt, long seed) {
        int fieldBits = need == shares ? 0 : phases;
        BalancedCode code = BalancedCode.forPaths(
                need, need * phases, CodeLimits.weightOfDraw(attempt, DRAWS_PER_SIZE, need, need * phases), seed);
        return new ShareCode(
                need,
                shares,
                fieldBits,
                code.encoding(),
                CauchySolver.inBits(
                        Math.max(1, fieldBits),
                        IntStream.range(0, need).toArray(),
                        IntStream.range(0, shares).toArray(),
                        phases),
                new Exposure(code.pathsToExpose() - 1, true));
    }

    private ShareCode checked() {
        List<BitSet> all = MatrixRows.of(spread.multiply(encoding));
        List<List<BitSet>> groups = IntStream.range(0, shares)
                .mapToObj(share -> all.subList(share * phases(), (share + 1) * phases()))
                .toList();
        ExposureSearch.Result found = ExposureSearch.run(groups, encoding.columns(), BUDGET_PER_CHECK);
        return new ShareCode(need, shares, fieldBits, encoding, spread, new Exposure(found.safe(), found.isExact()));
    }

    public int phases() {
        return encoding.rows() / need;
    }

    public List<BitMatrix> stages() {
        return List.of(encoding, spread);
    }
}
