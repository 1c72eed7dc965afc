package org.bxor.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpeedTest {
    private static final String[] SPEEDS = {"2M", "34M", "155 Mbit/s", "622M", "1G", "2.5G", "10G", "40G", "100G"};

    @ParameterizedTest
    @CsvSource({
        "1000, 100, 11, 100",
        "10G, 1G, 11, 1e9",
        "2.5, 0.5, 6, 0.5",
        "0.3, 0.1, 4, 0.1",
        "10000, 155, 1, 10000",
        "60, 4, 64, 1",
        "2000000, 3000000, 5, 1e6"
    })
    void theLargestUnitWithTheMostThroughputIsChosen(String direct, String detour, int rate, double unit)
            throws IOException {
        Plan plan = Planner.of(Networks.parse("digraph { s -> t [capacity=\"%s\"]; s -> a -> t [capacity=\"%s\"] }"
                        .formatted(direct, detour)))
                .plan();
        assertThat(plan.rate()).isEqualTo(rate);
        assertThat(plan.unit()).isEqualTo(unit);
        assertThat(plan.throughput()).isGreaterThan(0.98 * plan.bound());
        new LossChecker(plan.toJson()).assertOutlives(0);
    }

    @Test
    void sixtyFivePathsGiveTheHighestRateBesideTheirBound() throws IOException {
        Plan plan = Planner.of(Networks.parse("digraph { " + "s -> t; ".repeat(65) + "}"))
                .plan();
        assertThat(List.of(plan.unit(), plan.throughput(), plan.bound())).containsExactly(1.0, 64.0, 65.0);
        assertThat(plan.notes()).anyMatch(note -> note.contains("at most 64"));
    }

    @ParameterizedTest
    @CsvSource({"false, 0", "true, 0", "false, 1", "true, 1"})
    void noOtherUnitGivesMoreAndNoLinkIsOverfilled(boolean cycles, int spare) {
        for (int seed = 0; seed < Integer.getInteger("bxor.test.networks", 30) / 6; seed++) {
            Plan plan = Networks.small(seed, 2, cycles, SPEEDS).withSpare(spare).plan();
            LossChecker checker = new LossChecker(plan.toJson());
            checker.assertOutlives(spare);
            assertThat(plan.bound()).isEqualTo(checker.leastCut(spare, speed -> speed));
            double best = IntStream.range(0, plan.network().links().size())
                    .mapToDouble(plan.network()::speed)
                    .distinct()
                    .flatMap(speed -> IntStream.rangeClosed(1, 64).mapToDouble(parts -> speed / parts))
                    .map(unit -> unit * Math.min(64, checker.leastCut(spare, speed -> Math.floor(speed / unit + 1e-9))))
                    .max()
                    .orElseThrow();
            assertThat(plan.throughput() / best)
                    .as("seed %d: %s", seed, plan.notes())
                    .isBetween(1 - 1e-6, 1 + 1e-6);
        }
    }

    @ParameterizedTest
    @CsvSource({"paris, 'Paris'", "Zurich, 'Zürich'", "frankfurt, 'Frankfurt am Main'", "Pariss, 'Paris'"})
    void anUnknownNameIsAnsweredWithTheNearest(String typed, String offered) throws IOException {
        Planner planner = Planner.of(Networks.parse("graph { Paris -- Zürich -- \"Frankfurt am Main\" -- Parma }"));
        assertThatThrownBy(planner.withSource(typed)::plan).hasMessageEndingWith("did you mean '" + offered + "'?");
    }
}
