package org.bxor.benchmarks.harness;

import java.io.IOException;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bxor.benchmarks.report.Figure;
import org.bxor.benchmarks.report.Section;

/** Figures that a child JVM prints, each under the name of a case and of a coder, and the ratios between them. */
public final class Readings {
    private final Map<String, Map<String, Figure>> figures = new LinkedHashMap<>();

    /** Runs a main class whose output comes from {@link #print}. */
    public static Readings from(List<String> flags, Class<?> main, String... args)
            throws IOException, InterruptedException {
        System.err.println(main.getSimpleName() + " " + String.join(" ", flags) + " " + String.join(" ", args));
        return from(Processes.java(flags, main, args));
    }

    public static Readings from(ProcessBuilder child) throws IOException, InterruptedException {
        Readings readings = new Readings();
        for (String line : Processes.output(child).lines().toList()) {
            String[] fields = line.split(";", 0);
            readings.figures
                    .computeIfAbsent(fields[0], key -> new HashMap<>())
                    .put(fields[1], new Figure(Double.parseDouble(fields[2]), Double.parseDouble(fields[3])));
        }
        return readings;
    }

    public static void print(String measured, Map<String, Figure> byCoder) {
        byCoder.forEach((coder, figure) ->
                System.out.println(measured + ";" + coder + ";" + figure.mean() + ";" + figure.error()));
    }

    public List<String> cases() {
        return List.copyOf(figures.keySet());
    }

    public Figure get(String measured, String coder) {
        return figures.getOrDefault(measured, Map.of()).getOrDefault(coder, Figure.MISSING);
    }

    public double ratio(String measured, String coder, String peer) {
        return get(measured, coder).mean() / get(measured, peer).mean();
    }

    public double meanRatio(List<String> cases, String coder, String peer) {
        return Math.exp(cases.stream()
                .mapToDouble(measured -> Math.log(ratio(measured, coder, peer)))
                .average()
                .orElseThrow());
    }

    /** Adds a row to the section's {@linkplain Section#ratios ratios}. */
    public void compare(Section section, String what, List<String> cases, String coder, String peer) {
        if (cases.size() < 2) {
            section.row(what, cases.isEmpty() ? Double.NaN : meanRatio(cases, coder, peer), "");
        } else {
            String worst = worst(cases, coder, peer);
            section.row(
                    what, meanRatio(cases, coder, peer), Figure.number(ratio(worst, coder, peer)) + " (" + worst + ")");
        }
    }

    public void compareWithRelease(Section section, String what, List<String> cases, String coder, String release) {
        String worst = worst(cases, coder, release);
        section.besideRelease(what + ", mean", meanRatio(cases, coder, release));
        section.besideRelease(what + ", worst (" + worst + ")", ratio(worst, coder, release));
    }

    public List<String> casesWith(String part) {
        return cases().stream().filter(name -> name.contains(part)).toList();
    }

    private String worst(List<String> cases, String coder, String peer) {
        return Collections.min(cases, Comparator.comparingDouble(measured -> ratio(measured, coder, peer)));
    }
}
