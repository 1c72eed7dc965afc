package org.bxor.benchmarks.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVParser;

/** Writes figures into the manual: summaries between the marks in its pages, and full tables into its folder {@code figures}. */
public final class Manual {
    private static final String END = "<!-- end -->";
    private static final String MACHINES = "machines";

    private final Path docs;
    private final Path figures;

    public Manual(Path docs) throws IOException {
        this.docs = docs;
        figures = Files.createDirectories(docs.resolve("figures"));
    }

    public void write(String suite, Section section, String machine) throws IOException {
        for (CsvTable table : section.tables()) {
            table.writeTo(figures);
        }
        if (!section.markdown().isEmpty()) {
            replace(suite, section.markdown());
        }
        recordMachine(suite, machine);
    }

    /** Suites can be run one at a time, so each keeps the name of the machine that last ran it. */
    private void recordMachine(String suite, String machine) throws IOException {
        Map<String, String> bySuite = new TreeMap<>();
        Path file = figures.resolve(MACHINES + ".csv");
        if (Files.exists(file)) {
            try (CSVParser known = CsvTable.FORMAT.parse(Files.newBufferedReader(file))) {
                known.stream().skip(1).forEach(row -> bySuite.put(row.get(0), row.get(1)));
            }
        }
        bySuite.put(suite, machine);
        CsvTable table = new CsvTable(MACHINES, "suite", "machine");
        Map<String, List<String>> byMachine = new LinkedHashMap<>();
        bySuite.forEach((name, where) -> {
            table.row(name, where);
            byMachine.computeIfAbsent(where, _ -> new ArrayList<>()).add("`" + name + "`");
        });
        table.writeTo(figures);
        replace(
                MACHINES,
                byMachine.entrySet().stream()
                        .map(ran -> "\n%s ran on %s.\n"
                                .formatted(
                                        byMachine.size() == 1 ? "Every suite" : String.join(", ", ran.getValue()),
                                        ran.getKey()))
                        .collect(Collectors.joining()));
    }

    private void replace(String mark, String markdown) throws IOException {
        String opening = "<!-- " + mark + " -->\n";
        for (Path page : pages()) {
            String old = Files.readString(page);
            int start = old.indexOf(opening);
            int end = old.indexOf(END, start);
            if (start >= 0 && end >= 0) {
                Files.writeString(page, old.substring(0, start) + opening + markdown + "\n" + old.substring(end));
                return;
            }
        }
        throw new IOException("no page in " + docs + " has a place marked for " + mark + ":\n" + markdown);
    }

    private List<Path> pages() throws IOException {
        try (Stream<Path> files = Files.list(docs)) {
            return files.filter(file -> file.toString().endsWith(".md")).toList();
        }
    }
}
