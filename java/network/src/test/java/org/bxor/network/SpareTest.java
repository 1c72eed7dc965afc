package org.bxor.network;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpareTest {
    private static LossChecker checked(Plan plan) throws IOException {
        String json = plan.toJson();
        LossChecker checker = new LossChecker(json);
        checker.assertOutlives(plan.spare());
        assertThat(plan.checkedSpare()).isEqualTo(plan.spare());
        assertThat(Plan.read(new ByteArrayInputStream(json.getBytes(UTF_8))).toJson())
                .isEqualTo(json);
        plan.vitalRelays()
                .forEach((sink, relays) -> assertThat(relays)
                        .containsExactlyInAnyOrderElementsOf(plan.network().nodes().stream()
                                .filter(node -> !node.equals(sink) && !node.equals(plan.source()))
                                .filter(node -> checker.failing(hop ->
                                                hop.get("from").getAsString().equals(node))
                                        .contains(sink))
                                .toList()));
        return checker;
    }

    @Test
    void theButterflyOutlivesAnyLinkAtRateOneIfItsMiddleRelayCodes() throws IOException {
        Planner planner = Planner.of(Networks.example("butterfly")).withSpare(1);
        Plan plan = planner.plan();
        assertThat(checked(plan).losses(1)).hasSize(10);
        assertThat(plan.rate()).isEqualTo(1);
        assertThat(plan.hops()).filteredOn(Hop::isCoded).extracting(Hop::from).containsExactly("c");
        assertThat(plan.notes())
                .anyMatch(note -> note.contains("a throughput of 1, where it would be 2")
                        && note.contains("packet 1, where it would be 2"));
        assertThatThrownBy(planner.withAtMost(Coding.SOURCE)::plan).hasMessageContaining("relays that only copy");
    }

    @Test
    void theCheckerFindsTheLossThatAPlanWithoutSparesDoesNotOutlive() throws IOException {
        LossChecker checker =
                new LossChecker(Planner.of(Networks.example("butterfly")).plan().toJson());
        assertThatThrownBy(() -> checker.assertOutlives(1)).isInstanceOf(AssertionError.class);
    }

    @ParameterizedTest
    @CsvSource({"example1, 1", "example2, 1", "example3, 1", "example3, 2"})
    void thePapersExamplesLoseOneUnitOfRateForEachSpare(String name, int spare) throws IOException {
        Planner planner = Planner.of(Networks.example(name));
        Plan plan = planner.withSpare(spare).plan();
        checked(plan);
        assertThat(plan.rate()).isEqualTo(planner.plan().rate() - spare);
        assertThat(plan.coding()).isNotEqualTo(Coding.RELAY);
    }

    @ParameterizedTest
    @CsvSource({"false, 1", "false, 2", "true, 1", "true, 2"})
    void seededNetworksOutliveEveryLossAtTheLeastMaxFlowThatOneLeaves(boolean cycles, int spare) throws IOException {
        for (int seed = 0; seed < Integer.getInteger("bxor.test.networks", 30); seed++) {
            Plan plan = Networks.small(
                            seed,
                            spare + 1,
                            cycles,
                            seed % 2 == 0 ? new String[] {"1"} : new String[] {"1", "1", "2", "3", "5"})
                    .withSpare(spare)
                    .plan();
            double least = checked(plan).leastCut(spare, speed -> speed);
            assertThat(plan.bound()).isEqualTo(least);
            assertThat(plan.throughput()).as("seed %d", seed).isEqualTo(least);
        }
    }

    @Test
    void largerSeededNetworksDoToo() throws IOException {
        int coded = 0;
        for (int seed = 0; seed < 4 * Integer.getInteger("bxor.test.networks", 30); seed++) {
            Planner planner = Networks.random(seed, seed % 2 == 0).withSpare(1);
            Throwable refusal = catchThrowable(planner::plan);
            if (refusal != null) {
                assertThat(refusal).hasMessageContaining("nothing reaches the sink");
                continue;
            }
            Plan plan = planner.plan();
            checked(plan);
            assertThat(plan.throughput()).as("seed %d", seed).isEqualTo(plan.bound());
            coded += plan.coding() == Coding.RELAY ? 1 : 0;
        }
        assertThat(coded).isPositive();
    }

    @Test
    void wideLinksThatNoFixedFlowCanUseAreCodedAcross() throws IOException {
        // One flow that outlives every loss as it is would bring 2 at most: 3 on each wide link, of the 5 that go on.
        Plan plan = Planner.of(Networks.parse(
                        "digraph { s -> m [capacity=4]; s -> m [capacity=4]; " + "m -> t; ".repeat(5) + "}"))
                .withSpare(1)
                .plan();
        checked(plan);
        assertThat(plan.rate()).isEqualTo(4);
        assertThat(plan.vitalRelays()).containsEntry("t", List.of("m"));
    }

    @Test
    void aNetworkWithNoSuchPlanIsRefusedWithItsCut() throws IOException {
        Planner planner = Planner.of(Networks.parse("digraph { s -> {a b} -> c -> d -> {e f} -> t }"));
        assertThatThrownBy(planner.withSpare(1)::plan)
                .isInstanceOf(PlanningException.class)
                .hasMessageContaining("without c -> d, nothing reaches the sink 't'");
        assertThatThrownBy(() -> planner.withSpare(-1)).hasMessageContaining("0 to 8");
    }

    @Test
    void aNewSinkIsNotAddedWithoutThePromiseThatTheOthersHave() throws IOException {
        Plan plan = Planner.of(Networks.parse("digraph { s -> {a b} -> t; a -> u }"))
                .withSinks(List.of("t"))
                .withSpare(1)
                .plan();
        assertThatThrownBy(() -> plan.withSink("u"))
                .isInstanceOf(PlanningException.class)
                .hasMessageContaining("would not survive");
    }

    @Test
    void whatIsLeftOutCarriesNothing() throws IOException {
        Planner planner = Planner.of(Networks.parse("graph { s -- a; s -- b; a -- b }"))
                .withSource("s")
                .withSinks(List.of("a", "b"));
        Plan withoutB = planner.withoutNodes(List.of("b")).plan();
        assertThat(withoutB.sinks()).containsExactly("a");
        assertThat(withoutB.hops()).extracting(Hop::link).containsExactly(0);
        assertThat(planner.withoutLinks(List.of(0)).plan().hops())
                .extracting(Hop::link)
                .containsExactly(1, 2);
        assertThatThrownBy(planner.withoutNodes(List.of("s"))::plan).hasMessageContaining("the source is among");
    }
}
