package org.bxor.cli.bench;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bxor.cli.contest.ContenderProcess;
import org.bxor.cli.contest.Shape;
import org.bxor.cli.terminal.Words;
import org.bxor.erasure.Parity;
import org.bxor.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/** The results as text and as CSV. */
final class BenchTable {
    private static final String ROW = "%-18s %-8s %14s %14s %8s %12s  %s";

    private BenchTable() {}

    /** The rows of one shape, the fastest first. */
    static List<String> text(Shape shape, List<BenchResult> rows) {
        if (rows.isEmpty()) {
            return List.of();
        }
        List<String> lines = new ArrayList<>(List.of(
                "",
                BenchResult.nameOf(shape) + ", " + shape.size() + " bytes"
                        + (shape.parity() == Parity.INTERLEAVED
                                ? " (for parity that is stored already; use cauchy for new data)"
                                : "")));
        lines.add(ROW.formatted("kernel", "buffers", "encode", "decode", "copy", "of the copy", "steady after"));
        List<BenchResult> ranked = rows.stream()
                .sorted(Comparator.comparingDouble(BenchResult::score).reversed())
                .toList();
        List<String> ranking =
                new ArrayList<>(ranked.stream().map(BenchTable::line).toList());
        Map<ContenderProcess.Work, Double> isal = rows.get(0).isal();
        if (!isal.isEmpty()) {
            double score = BenchResult.scoreOf(isal.values().stream());
            ranking.add(
                    (int) ranked.stream().filter(row -> row.score() >= score).count(), lineOfIsal(isal));
        }
        lines.addAll(ranking);
        return lines;
    }

    private static String line(BenchResult row) {
        return ROW.formatted(
                row.entrant(),
                Words.name(row.shape().layout()),
                speed(row, ContenderProcess.Work.ENCODE),
                speed(row, ContenderProcess.Work.DECODE),
                BenchResult.giga(row.speed(ContenderProcess.Work.COPY)),
                BenchResult.DIRECTIONS.stream()
                        .map(work -> BenchResult.giga(1e9 * row.ofCopy(work)))
                        .collect(Collectors.joining(" ")),
                row.timeToSteady()
                        .map(time -> String.format(Locale.ROOT, "%.2f s", time.toMillis() / 1e3))
                        .orElse("not steady"));
    }

    private static String lineOfIsal(Map<ContenderProcess.Work, Double> speeds) {
        Function<ContenderProcess.Work, String> speed =
                work -> BenchResult.giga(speeds.getOrDefault(work, Double.NaN)) + "      ";
        return ROW.formatted(
                        BarChart.ISAL,
                        "",
                        speed.apply(ContenderProcess.Work.ENCODE),
                        speed.apply(ContenderProcess.Work.DECODE),
                        "",
                        "",
                        "")
                .stripTrailing();
    }

    private static String speed(BenchResult row, ContenderProcess.Work work) {
        return Double.isNaN(row.speed(work))
                ? "declined"
                : String.format(Locale.ROOT, "%s +-%2.0f%%", BenchResult.giga(row.speed(work)), 100 * row.spread(work));
    }

    static List<String> whatRan(List<BenchResult> results) {
        return Stream.concat(
                        Stream.of(""),
                        results.stream()
                                .map(row -> row.entrant() + ": " + row.detail())
                                .distinct())
                .toList();
    }

    /** All rows have the same fields. */
    static String csv(List<Map<String, @Nullable Object>> rows) {
        return Stream.concat(
                        rows.stream().limit(1).map(row -> String.join(",", row.keySet())),
                        rows.stream()
                                .map(row -> row.values().stream()
                                        .map(BenchTable::cell)
                                        .collect(Collectors.joining(","))))
                .map(line -> line + "\n")
                .collect(Collectors.joining());
    }

    /** A spreadsheet would run a name that starts like a formula. */
    private static String cell(@Nullable Object value) {
        if (!(value instanceof String given)) {
            return value instanceof Double number
                    ? BigDecimal.valueOf(number).toPlainString()
                    : Objects.toString(value, "");
        }
        String text = Printable.of(given).replaceFirst("^(?=[-+=@])", "'");
        return text.contains(",") || text.contains("\"") ? '"' + text.replace("\"", "\"\"") + '"' : text;
    }
}
