package org.bxor.benchmarks.report;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

/** The Markdown that one suite contributes to the performance page. */
public final class Section {
    private final Path docs;
    private final Score score = new Score();
    private final StringBuilder text = new StringBuilder();

    public Section(Path docs) {
        this.docs = docs;
    }

    /** The launcher, for suites that measure whole commands. */
    public String bxor() {
        return docs.resolveSibling("bxor").toString();
    }

    public Path root() {
        return docs.resolveSibling("");
    }

    public Path docs() {
        return docs;
    }

    public void paragraph(String paragraph) {
        text.append('\n').append(paragraph).append('\n');
    }

    /** A stream or a collection among the headings, or among the cells of a row, stands for its elements. */
    public void table(Object... headings) {
        List<String> all = cells(headings);
        text.append('\n');
        row(all);
        row(Collections.nCopies(all.size(), "---"));
    }

    public void row(Object... cells) {
        text.append("| ").append(String.join(" | ", cells(cells))).append(" |\n");
    }

    private static List<String> cells(Object[] given) {
        return Arrays.stream(given)
                .flatMap(cell -> cell instanceof Stream<?> many
                        ? many
                        : cell instanceof Collection<?> all ? all.stream() : Stream.of(cell))
                .map(cell -> cell instanceof Double value ? Figure.number(value) : cell.toString())
                .toList();
    }

    public Score score() {
        return score;
    }

    /** Starts a table for {@link #ratio}. */
    public void ratios() {
        table("Ratio", "Measured");
    }

    /** The page gets the ratio, and the score gets its target too. */
    public void ratio(String what, double measured, double atLeast) {
        row(what, measured);
        score.atLeast(what, measured, atLeast);
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
