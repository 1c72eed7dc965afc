package org.bxor.cli.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.bxor.cli.contest.ContenderProcess;
import org.bxor.cli.contest.Shape;
import org.bxor.cli.terminal.Words;

/** The results as a picture: speed against size, or bars if there is only one size. */
final class BenchChart {
    private static final int PANEL_WIDTH = 400;
    private static final int PANEL_HEIGHT = 290;
    private static final int PLOT_WIDTH = 330;
    private static final int PLOT_HEIGHT = 200;
    private static final int LEGEND_WIDTH = 190;
    private static final String CENTRED = "text-anchor=\"middle\"";

    private final Svg svg = new Svg();
    private final Machine machine;

    private BenchChart(Machine machine) {
        this.machine = machine;
    }

    static String svg(String title, Machine machine, List<BenchResult> results) {
        Map<String, List<BenchResult>> codes = results.stream()
                .collect(Collectors.groupingBy(
                        result -> BenchResult.nameOf(result.shape()), LinkedHashMap::new, Collectors.toList()));
        if (results.stream().map(result -> result.shape().size()).distinct().count() > 1) {
            return new BenchChart(machine).lines(title, codes);
        }
        Map<String, List<BarChart.Bar>> groups = new LinkedHashMap<>();
        codes.forEach((name, rows) -> BenchResult.DIRECTIONS.forEach(work -> {
            List<BarChart.Bar> bars = new ArrayList<>();
            series(rows, work)
                    .forEach((contender, points) -> points.values()
                            .forEach(speed -> bars.add(new BarChart.Bar(
                                    contender,
                                    speed.longValue(),
                                    rows.stream()
                                            .noneMatch(row -> labelOf(row, rows).equals(contender)
                                                    && row.timeToSteady().isEmpty())))));
            groups.put(name + ", " + rows.get(0).shape().size() + " bytes, " + Words.name(work), bars);
        }));
        return BarChart.svg(title, groups);
    }

    private static String labelOf(BenchResult row, List<BenchResult> rows) {
        boolean hasOneLayout = rows.stream()
                .allMatch(other -> !other.entrant().equals(row.entrant())
                        || other.shape().layout() == row.shape().layout());
        return row.entrant()
                + (hasOneLayout ? "" : ", " + Words.name(row.shape().layout()));
    }

    /** Each contender's speed by size. The copy ran beside each, and shows its best. */
    private static Map<String, Map<Integer, Double>> series(List<BenchResult> rows, ContenderProcess.Work work) {
        Map<String, Map<Integer, Double>> series = new LinkedHashMap<>();
        rows.forEach(row -> addPoint(series, labelOf(row, rows), row, row.speed(work)));
        rows.forEach(row -> addPoint(series, BarChart.ISAL, row, row.isal().getOrDefault(work, Double.NaN)));
        rows.forEach(row -> addPoint(series, "copy", row, row.speed(ContenderProcess.Work.COPY)));
        return series;
    }

    private static void addPoint(Map<String, Map<Integer, Double>> series, String name, BenchResult row, double speed) {
        if (!Double.isNaN(speed)) {
            series.computeIfAbsent(name, unused -> new TreeMap<>())
                    .merge(row.shape().size(), speed, Math::max);
        }
    }

    private String lines(String title, Map<String, List<BenchResult>> codes) {
        svg.text(12, 22, BarChart.BOLD, title);
        svg.text(12, 40, "", machine.toString());
        int top = 56;
        for (var code : codes.entrySet()) {
            Set<String> names = new LinkedHashSet<>();
            for (ContenderProcess.Work work : BenchResult.DIRECTIONS) {
                int left = 50 + PANEL_WIDTH * BenchResult.DIRECTIONS.indexOf(work);
                svg.text(left, top + 14, BarChart.BOLD, code.getKey() + ", " + Words.name(work));
                plot(code.getValue(), work, left, top + 36);
                names.addAll(series(code.getValue(), work).keySet());
            }
            int y = top + 36;
            for (String name : names) {
                svg.add("<path d=\"M%d %d h22\" %s/>", 2 * PANEL_WIDTH, y, strokeOf(name));
                svg.text(2 * PANEL_WIDTH + 28, y + 4, "", name);
                y += 18;
            }
            top = Math.max(top + PANEL_HEIGHT, y);
        }
        return svg.toDocument(2 * PANEL_WIDTH + LEGEND_WIDTH, top);
    }

    private String strokeOf(String name) {
        return "fill=\"none\" stroke-width=\"2\" stroke=\"" + svg.colourOf(name)
                + (name.equals("copy") ? "\" stroke-dasharray=\"6 4\"" : "\"");
    }

    private void plot(List<BenchResult> rows, ContenderProcess.Work work, int left, int top) {
        int[] sizes = rows.stream()
                .mapToInt(row -> row.shape().size())
                .distinct()
                .sorted()
                .toArray();
        double span = Math.max(1e-9, Math.log((double) sizes[sizes.length - 1] / sizes[0]));
        DoubleUnaryOperator xOf = size -> left + PLOT_WIDTH * Math.log(size / sizes[0]) / span;
        double fastest = BenchResult.DIRECTIONS.stream()
                .flatMap(each -> series(rows, each).values().stream())
                .flatMap(points -> points.values().stream())
                .reduce(1.0, Math::max);
        double decade = Math.pow(10, Math.floor(Math.log10(fastest / 5)));
        double step = DoubleStream.of(1, 2, 5, 10)
                .map(factor -> factor * decade)
                .filter(size -> 5 * size >= fastest)
                .min()
                .orElse(10 * decade);
        int steps = (int) Math.ceil(fastest / step);
        DoubleUnaryOperator yOf = speed -> top + PLOT_HEIGHT * (1 - speed / (steps * step));
        for (int line = 0; line <= steps; line++) {
            svg.add("<path d=\"M%d %.1f h%d\" stroke=\"#DDDDDD\"/>", left, yOf.applyAsDouble(line * step), PLOT_WIDTH);
            svg.text(
                    left - 8,
                    yOf.applyAsDouble(line * step) + 4,
                    BarChart.RIGHT,
                    BenchResult.giga(line * step).replaceFirst("\\.?0+$", ""));
        }
        double lastLabel = 0;
        for (int size : sizes) {
            if (xOf.applyAsDouble(size) - lastLabel >= 34) {
                lastLabel = xOf.applyAsDouble(size);
                svg.text(lastLabel, top + PLOT_HEIGHT + 16, CENTRED, ByteCount.brief(size));
            }
        }
        Shape shape = rows.get(0).shape();
        svg.text(
                left + PLOT_WIDTH / 2.0,
                top + PLOT_HEIGHT + 34,
                CENTRED,
                "bytes of each buffer" + (shape.workingSet() == 0 ? "; a call fills a cache at its mark" : ""));
        machine.caches().forEach((level, bytes) -> {
            double x = xOf.applyAsDouble((double) bytes * shape.size() / shape.footprint());
            if (shape.workingSet() == 0 && x >= left && x <= left + PLOT_WIDTH) {
                svg.add("<path d=\"M%.1f %d v%d\" stroke=\"#555555\" stroke-dasharray=\"2 3\"/>", x, top, PLOT_HEIGHT);
                svg.text(x, top - 4, CENTRED, level);
            }
        });
        series(rows, work).forEach((name, points) -> {
            StringJoiner line = new StringJoiner(" ");
            points.forEach((size, speed) -> {
                line.add(String.format(Locale.ROOT, "%.1f,%.1f", xOf.applyAsDouble(size), yOf.applyAsDouble(speed)));
                svg.add(
                        "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"2.5\" fill=\"%s\"/>",
                        xOf.applyAsDouble(size), yOf.applyAsDouble(speed), svg.colourOf(name));
            });
            svg.add("<polyline points=\"%s\" %s/>", line, strokeOf(name));
        });
    }
}
