package org.bxor.benchmarks.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/**
 * A full table of figures. A stream or a collection among the headings or the cells stands for its elements. A column of {@link
 * Figure}s is followed by one of their spread in percent, and what was not measured is empty.
 */
public final class CsvTable {
    static final CSVFormat FORMAT =
            CSVFormat.DEFAULT.builder().setRecordSeparator('\n').get();

    private final String name;
    private final List<?> headings;
    private final List<List<?>> rows = new ArrayList<>();

    CsvTable(String name, Object... headings) {
        this.name = name;
        this.headings = flatten(headings);
    }

    public void row(Object... cells) {
        List<?> row = flatten(cells);
        if (row.size() != headings.size()) {
            throw new IllegalArgumentException(row + " does not fit the headings " + headings);
        }
        rows.add(row);
    }

    private static List<?> flatten(Object[] given) {
        return Arrays.stream(given)
                .flatMap(cell -> cell instanceof Stream<?> many
                        ? many
                        : cell instanceof Collection<?> all ? all.stream() : Stream.of(cell))
                .toList();
    }

    void writeTo(Path folder) throws IOException {
        try (CSVPrinter out = new CSVPrinter(Files.newBufferedWriter(folder.resolve(name + ".csv")), FORMAT)) {
            for (int column = 0; column < headings.size(); column++) {
                out.print(headings.get(column));
                if (!rows.isEmpty() && rows.get(0).get(column) instanceof Figure) {
                    out.print(headings.get(column) + " spread %");
                }
            }
            out.println();
            for (List<?> row : rows) {
                out.printRecord(row.stream().flatMap(CsvTable::fields));
            }
        }
    }

    private static Stream<String> fields(Object cell) {
        if (cell instanceof Figure figure) {
            return Double.isNaN(figure.mean())
                    ? Stream.of("", "")
                    : Stream.of(
                            Figure.number(figure.mean()),
                            Long.toString(Math.round(100 * figure.error() / figure.mean())));
        }
        return Stream.of(cell instanceof Double value ? (value.isNaN() ? "" : Figure.number(value)) : cell.toString());
    }
}
