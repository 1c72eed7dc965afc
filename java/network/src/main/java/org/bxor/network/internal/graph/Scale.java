package org.bxor.network.internal.graph;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.bxor.network.Network;

/** The unit in which a network's speeds become whole capacities, and the rate that they then allow. */
public record Scale(double unit, int rate) {
    /** A unit is rounded down to this, so that it can be printed as it is. */
    private static final MathContext DIGITS = new MathContext(9, RoundingMode.DOWN);

    private static final double TIE = 1 + 1e-7;

    /**
     * Returns the unit 1 if that loses nothing, and else the largest that gives the most throughput. The cuts seen so far bound the
     * unit for each rate. The best of those is tested on the whole network, which bears it out or yields further cuts.
     */
    public static Scale choose(Network network, WorstLoss worst, WorstLoss.Cut narrowest) {
        double bound = worst.speedOf(narrowest);
        if (bound <= Limits.RATE
                && bound == Math.rint(bound)
                && worst.narrowerThan((long) bound, capacities(network, 1)).isEmpty()) {
            return new Scale(1, (int) bound);
        }
        double[] units = new double[Limits.RATE];
        Arrays.fill(units, Double.MAX_VALUE);
        for (List<WorstLoss.Cut> cuts = List.of(narrowest); ; ) {
            cuts.forEach(cut -> limit(units, worst.survivors(cut)));
            Scale best = new Scale(units[0], 1);
            for (int rate = 2; rate <= Limits.RATE; rate++) {
                best = rate * units[rate - 1] > TIE * best.rate * best.unit ? new Scale(units[rate - 1], rate) : best;
            }
            cuts = best.unit == 0 ? List.of() : worst.narrowerThan(best.rate, capacities(network, best.unit));
            if (cuts.isEmpty()) {
                return best;
            }
        }
    }

    /** The largest unit of which a cut holds r is the r-th largest of its speeds divided by 1, 2, 3 and so on. */
    private static void limit(double[] units, double[] speeds) {
        double[] quotients = Arrays.stream(speeds, Math.max(0, speeds.length - Limits.RATE), speeds.length)
                .flatMap(speed -> IntStream.rangeClosed(1, Limits.RATE)
                        .mapToDouble(parts -> BigDecimal.valueOf(speed)
                                .divide(BigDecimal.valueOf(parts), DIGITS)
                                .doubleValue()))
                .sorted()
                .toArray();
        for (int rate = 1; rate <= Limits.RATE; rate++) {
            units[rate - 1] = Math.min(units[rate - 1], quotients.length == 0 ? 0 : quotients[quotients.length - rate]);
        }
    }

    /** Each link's speed in whole units, rounded down. */
    public static long[] capacities(Network network, double unit) {
        BigDecimal divisor = BigDecimal.valueOf(unit);
        return IntStream.range(0, network.links().size())
                .mapToLong(link -> (long) Math.min(
                        Limits.CAPACITY,
                        BigDecimal.valueOf(network.speed(link))
                                .divide(divisor, 0, RoundingMode.DOWN)
                                .doubleValue()))
                .toArray();
    }

    public double throughput() {
        return BigDecimal.valueOf(unit).multiply(BigDecimal.valueOf(rate)).doubleValue();
    }
}
