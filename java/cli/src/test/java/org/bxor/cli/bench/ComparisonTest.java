package org.bxor.cli.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bxor.cli.contest.BufferLayout;
import org.bxor.cli.contest.ContenderProcess;
import org.bxor.cli.contest.Entrant;
import org.bxor.cli.contest.Shape;
import org.bxor.cli.contest.Spread;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComparisonTest {
    private static BenchResult row(double encode, double spread, double copy) {
        return new BenchResult(
                Entrant.parse("scalar"),
                "",
                new Shape(12, 5, null, 1408, BufferLayout.DIRECT, 1, 0),
                Map.of(
                        ContenderProcess.Work.ENCODE,
                        new Spread(encode, spread * encode),
                        ContenderProcess.Work.COPY,
                        new Spread(copy, 0)),
                Map.of(),
                Optional.empty());
    }

    @ParameterizedTest
    @CsvSource({
        "750, 0.02, 2000, true",
        "1300, 0.02, 2000, true",
        "930, 0.02, 2000, false",
        "750, 0.4, 2000, false",
        "750, 0.02, 1500, false",
        "1000, 0.02, 1000, false",
        "650, 0.02, 1640, false",
        "550, 0.02, 1640, true",
        "1550, 0.02, 2400, false",
        "750, 0.02, 2400, true"
    })
    void aChangeCountsBeyondTheSpreadAndBeyondThatOfTheWholeMachine(
            double speed, double spread, double copy, boolean counts) throws IOException {
        String old = new Gson()
                .toJson(Map.of("results", List.of(row(1000, 0.02, 2000).json())));
        assertThat(Comparison.read(new ByteArrayInputStream(old.getBytes(UTF_8)))
                        .changesOf(row(speed, spread, copy)))
                .extracting(Comparison.Change::exceedsNoise)
                .containsExactly(counts);
    }

    @ParameterizedTest
    @CsvSource({"1300, false, true", "1300, true, false", "750, true, true"})
    void aChangeIsMarkedIfItsLowerFigureWasNotSteady(double speed, boolean wasSteady, boolean isMarked)
            throws IOException {
        String old = new Gson()
                .toJson(Map.of("results", List.of(row(1000, 0.02, 2000).json())))
                .replace("\"steady\":false", "\"steady\":" + wasSteady);
        String line = Comparison.read(new ByteArrayInputStream(old.getBytes(UTF_8)))
                .text(List.of(row(speed, 0.02, 2000)))
                .get(1);
        assertThat(line)
                .endsWith("of the earlier speed; noise could explain " + (speed > 1000 ? "1.12" : "0.89")
                        + (isMarked ? ", but the lower figure was not steady" : ""));
    }
}
