package org.bxor.benchmarks;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;

/** The Markdown that one suite contributes to the performance page. */
final class Section {
    private final Path docs;
    private final StringBuilder text = new StringBuilder();

    Section(Path docs) {
        this.docs = docs;
    }

    /** The launcher, for suites that measure whole commands. */
    String bxor() {
        return docs.resolveSibling("bxor").toString();
    }

    Path docs() {
        return docs;
    }

    void paragraph(String paragraph) {
        text.append('\n').append(paragraph).append('\n');
    }

    void table(Object... headings) {
        text.append('\n');
        row(headings);
        row(Collections.nCopies(headings.length, "---").toArray());
    }

    void row(Object... cells) {
        text.append(Arrays.stream(cells)
                .map(cell -> cell instanceof Double value ? Figure.number(value) : cell.toString())
                .collect(joining(" | ", "| ", " |\n")));
    }

    void targets() {
        table("Ratio", "Measured", "Target", "");
    }

    void atLeast(String what, double measured, double target) {
        row(what, measured, "≥ " + target, verdict(measured, measured >= target));
    }

    static String verdict(double measured, boolean met) {
        return Double.isNaN(measured) ? "not measured" : met ? "met" : "**missed**";
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
