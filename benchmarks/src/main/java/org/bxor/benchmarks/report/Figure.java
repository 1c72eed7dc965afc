package org.bxor.benchmarks.report;

import java.util.Arrays;
import java.util.Locale;
import org.bxor.cli.contest.Spread;

/** A mean and the half-width of its 95% confidence interval, or a median and half its interquartile range. Both are NaN for a peer that is missing. */
public record Figure(double mean, double error) {
    public static final Figure MISSING = new Figure(Double.NaN, Double.NaN);

    public static Figure medianOf(double[] samples) {
        Spread spread = Spread.of(Arrays.stream(samples));
        return new Figure(spread.median(), spread.halfRange());
    }

    public Figure times(double factor) {
        return new Figure(mean * factor, error * factor);
    }

    /** Timing a rate into a time, in units of which {@code perSecond} make a second. */
    public Figure asTime(double perSecond) {
        return times(perSecond / (mean * mean));
    }

    public Figure orFaster(Figure other) {
        return other.mean > mean ? other : this;
    }

    /** Three significant digits, or so. */
    public static String number(double value) {
        return Double.isNaN(value)
                ? "not measured"
                : String.format(
                        Locale.ROOT,
                        value >= 100 ? "%.0f" : value >= 10 ? "%.1f" : value >= 0.1 ? "%.2f" : "%.3f",
                        value);
    }

    @Override
    public String toString() {
        return Double.isNaN(mean)
                ? "not measured"
                : number(mean) + String.format(Locale.ROOT, " ±%.0f%%", 100 * error / mean);
    }
}
