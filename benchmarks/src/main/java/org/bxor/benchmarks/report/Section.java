package org.bxor.benchmarks.report;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** What one suite reports: a summary in Markdown for the manual, full tables as CSV, and ratios to the last release. */
public final class Section {
    private final Path root;
    private final StringBuilder markdown = new StringBuilder();
    private final List<CsvTable> tables = new ArrayList<>();
    private final StringBuilder besideRelease = new StringBuilder();

    public Section(Path root) {
        this.root = root;
    }

    /** The launcher, for suites that measure whole commands. */
    public String bxor() {
        return root.resolve("bxor").toString();
    }

    public Path root() {
        return root;
    }

    public void paragraph(String paragraph) {
        markdown.append('\n').append(paragraph).append('\n');
    }

    /** Starts a table in the manual. */
    public void table(String... headings) {
        markdown.append('\n');
        row((Object[]) headings);
        row(Collections.nCopies(headings.length, "---").toArray());
    }

    /** Starts a table of ratios, each with its geometric mean and its worst case. */
    public void ratios() {
        table("Ratio", "Mean", "Worst");
    }

    public void row(Object... cells) {
        for (Object cell : cells) {
            markdown.append("| ")
                    .append(cell instanceof Double value ? Figure.number(value) : cell)
                    .append(' ');
        }
        markdown.append("|\n");
    }

    /** Starts the file {@code name.csv}. */
    public CsvTable csv(String name, Object... headings) {
        CsvTable table = new CsvTable(name, headings);
        tables.add(table);
        return table;
    }

    /** This is only printed, since the manual describes one release. NaN stands for a release that could not be built. */
    public void besideRelease(String what, double timesAsFast) {
        if (!Double.isNaN(timesAsFast)) {
            besideRelease.append("%s ÷ the last release: %s%n".formatted(what, Figure.number(timesAsFast)));
        }
    }

    String markdown() {
        return markdown.toString();
    }

    List<CsvTable> tables() {
        return tables;
    }

    @Override
    public String toString() {
        return markdown + "\n" + besideRelease;
    }
}
