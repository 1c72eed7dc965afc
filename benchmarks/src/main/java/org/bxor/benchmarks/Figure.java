package org.bxor.benchmarks;

import java.util.Locale;

/** A mean and the half-width of its 95% confidence interval. Both are NaN for a peer that is missing. */
record Figure(double mean, double error) {
    static final Figure MISSING = new Figure(Double.NaN, Double.NaN);

    Figure times(double factor) {
        return new Figure(mean * factor, error * factor);
    }

    Figure orFaster(Figure other) {
        return other.mean > mean ? other : this;
    }

    /** Three significant digits, or so. */
    static String number(double value) {
        return Double.isNaN(value)
                ? "missing"
                : String.format(
                        Locale.ROOT,
                        value >= 100 ? "%.0f" : value >= 10 ? "%.1f" : value >= 0.1 ? "%.2f" : "%.3f",
                        value);
    }

    @Override
    public String toString() {
        return Double.isNaN(mean)
                ? "missing"
                : number(mean) + String.format(Locale.ROOT, " ±%.0f%%", 100 * error / mean);
    }
}
