package org.bxor.cli.kernel;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Function;
import org.bxor.cli.kernel.BarChart.Bar;
import org.bxor.cli.terminal.Words;

/** The results as bars: a group for each shape and direction. */
final class BenchChart {
    private BenchChart() {}

    static String svg(String title, List<BenchResult> results) {
        Map<String, List<Bar>> groups = new LinkedHashMap<>();
        results.stream()
                .collect(groupingBy(result -> result.name().label(), LinkedHashMap::new, toList()))
                .forEach((label, alike) -> {
                    groups.put(label + " encode", bars(alike, BenchResult::encode, BenchResult::isalEncode));
                    groups.put(label + " decode", bars(alike, BenchResult::decode, BenchResult::isalDecode));
                });
        return BarChart.svg(title, groups);
    }

    /** The peers ran beside each kernel, and show their best. */
    private static List<Bar> bars(
            List<BenchResult> alike, Function<BenchResult, Long> ours, Function<BenchResult, OptionalLong> isal) {
        List<Bar> bars = new ArrayList<>();
        alike.forEach(result -> bars.add(new Bar(
                Words.name(result.kernel()),
                ours.apply(result),
                result.timeToSteady().isPresent())));
        alike.stream()
                .flatMapToLong(result -> isal.apply(result).stream())
                .max()
                .ifPresent(best -> bars.add(new Bar(BarChart.ISAL, best, true)));
        bars.add(new Bar(
                "copy", alike.stream().mapToLong(BenchResult::copy).max().orElseThrow(), true));
        return bars;
    }
}
