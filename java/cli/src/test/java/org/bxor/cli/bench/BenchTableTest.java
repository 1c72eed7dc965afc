package org.bxor.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.bxor.cli.contest.ContenderProcess.Work.COPY;
import static org.bxor.cli.contest.ContenderProcess.Work.DECODE;
import static org.bxor.cli.contest.ContenderProcess.Work.ENCODE;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bxor.cli.contest.BufferLayout;
import org.bxor.cli.contest.Entrant;
import org.bxor.cli.contest.Shape;
import org.bxor.cli.contest.Spread;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchTableTest {
    private static final Shape SHAPE = new Shape(12, 5, null, 1408, BufferLayout.DIRECT, 1, 0);

    private static BenchResult row(String kernel, double speed, double isal) {
        Spread own = new Spread(speed, 0);
        return new BenchResult(
                Entrant.parse(kernel),
                "",
                SHAPE,
                Map.of(ENCODE, own, DECODE, own, COPY, own),
                Map.of(ENCODE, isal, DECODE, isal),
                Optional.empty());
    }

    @ParameterizedTest
    @CsvSource({"9e9, ISA-L vector scalar", "4e9, vector ISA-L scalar", "1e9, vector scalar ISA-L"})
    void isalIsRankedAmongTheKernels(double isal, String order) {
        List<String> lines = BenchTable.text(SHAPE, List.of(row("scalar", 2e9, isal), row("vector", 6e9, isal)));
        assertThat(lines.subList(3, lines.size()))
                .map(line -> line.substring(0, line.indexOf(' ')))
                .containsExactly(order.split(" ", -1));
    }
}
