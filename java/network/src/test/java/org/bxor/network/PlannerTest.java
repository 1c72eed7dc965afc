package org.bxor.network;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.bxor.BitMatrix;
import org.bxor.Kernel;
import org.bxor.Multiplier;
import org.bxor.internal.matrix.MatrixRows;
import org.bxor.internal.matrix.Span;
import org.bxor.network.internal.code.CodeSearch;
import org.bxor.network.internal.code.PlanTerms;
import org.bxor.network.internal.code.Schedule;
import org.bxor.network.internal.graph.Arcs;
import org.bxor.network.internal.graph.Rows;
import org.bxor.network.internal.route.SinkPaths;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlannerTest {
    private static final int PACKET = 70;

    /** Checks the JSON, and then pushes real bytes through the plan as it reads back. */
    private static int check(Plan plan) throws IOException {
        Plan loaded = Plan.read(new ByteArrayInputStream(plan.toJson().getBytes(UTF_8)));
        assertThat(loaded.toJson()).isEqualTo(plan.toJson());
        byte[] source = new byte[plan.packets() * PACKET];
        new Random(1).nextBytes(source);
        List<byte[]> sent = new ArrayList<>();
        for (Hop hop : loaded.hops()) {
            ByteArrayOutputStream inputs = new ByteArrayOutputStream();
            hop.inputs().forEach(input -> inputs.writeBytes(sent.get(input)));
            sent.add(apply(hop.step(), hop.inputs().isEmpty() ? source : inputs.toByteArray()));
        }
        for (String sink : plan.sinks()) {
            List<BitSet> rows = new ArrayList<>();
            ByteArrayOutputStream received = new ByteArrayOutputStream();
            Span span = new Span(plan.packets());
            for (int index = 0; index < sent.size(); index++) {
                Hop hop = loaded.hops().get(index);
                for (int row = 0; hop.to().equals(sink) && row < hop.carries().rows(); row++) {
                    if (span.add(hop.carries().row(row))) {
                        rows.add(hop.carries().row(row));
                        received.write(sent.get(index), row * PACKET, PACKET);
                    }
                }
            }
            assertThat(apply(BitMatrix.of(plan.packets(), rows).inverse().orElseThrow(), received.toByteArray()))
                    .isEqualTo(source);
        }
        return new PlanChecker(plan.toJson()).check();
    }

    private static byte[] apply(BitMatrix matrix, byte[] in) {
        byte[] out = new byte[matrix.rows() * PACKET];
        Multiplier.of(matrix, Kernel.fastest()).apply(MemorySegment.ofArray(in), MemorySegment.ofArray(out));
        return out;
    }

    @ParameterizedTest
    @CsvSource({
        "example1, FORWARD, 2",
        "example2, SOURCE, 2",
        "example3, FORWARD, 3",
        "3-of-5, SOURCE, 3",
        "butterfly, RELAY, 2"
    })
    void theKnownNetworksReachMaxFlowWithTheLeastMachineryAndFullSecrecy(String name, Coding coding, int rate)
            throws IOException {
        for (int seed = 0; seed < 10; seed++) {
            Plan plan = Planner.of(name.equals("3-of-5") ? Networks.combination(5, 3) : Networks.example(name))
                    .withSeed(seed)
                    .plan();
            assertThat(check(plan)).isEqualTo(rate).isEqualTo(plan.rate());
            assertThat(plan.coding()).isEqualTo(coding);
            assertThat(plan.linkSecrecy().fewest()).hasValue(rate);
            assertThat(plan.notes()).isEmpty();
        }
    }

    @Test
    void noAssignmentOfFourPacketsToFourRelaysServesThePapersSixSinks() {
        // Two bits for each of the eight places: four relays, two phases.
        IntBinaryOperator held =
                (table, relay) -> 1 << ((table >> (4 * relay)) & 3) | 1 << ((table >> (4 * relay + 2)) & 3);
        IntFunction<Long> serving = relays -> IntStream.range(0, 1 << (4 * relays))
                .filter(table -> IntStream.range(0, relays)
                        .allMatch(a -> IntStream.range(0, a)
                                .allMatch(b -> (held.applyAsInt(table, a) | held.applyAsInt(table, b)) == 15)))
                .count();
        assertThat(serving.apply(2)).isEqualTo(24);
        assertThat(serving.apply(4)).isZero();
    }

    @Test
    void fiveHundredRandomAcyclicNetworksReachMaxFlow() throws IOException {
        Map<Coding, Integer> counts = new EnumMap<>(Coding.class);
        for (int seed = 0; seed < 500; seed++) {
            Plan plan = Networks.random(seed, false).plan();
            assertThat(plan.rate()).as("seed %d", seed).isEqualTo(check(plan));
            counts.merge(plan.coding(), 1, Integer::sum);
        }
        assertThat(counts).containsOnlyKeys(Coding.values());
    }

    @Test
    void randomNetworksWithCyclesPlanAndSaySoIfTheyFallShort() throws IOException {
        for (int seed = 0; seed < 150; seed++) {
            Plan plan = Networks.random(seed, true).plan();
            assertThat(plan.rate() == check(plan) || !plan.notes().isEmpty())
                    .as("seed %d", seed)
                    .isTrue();
        }
    }

    @Test
    void relayCodingWorksOnEveryRandomNetworkEvenWhereLessWouldDo() throws IOException {
        for (int seed = 0; seed < 150; seed++) {
            Plan easy = Networks.random(seed, seed % 2 == 0).plan();
            Arcs arcs = new Arcs(easy.network(), easy.source());
            List<Integer> sinks = easy.sinks().stream().map(arcs::number).toList();
            Random random = new Random(seed);
            CodeSearch.Choice choice = CodeSearch.run(
                    arcs, SinkPaths.search(arcs, sinks, easy.rate(), random).orElseThrow(), easy.rate(), random);
            check(new Plan(
                    new Schedule(arcs, sinks, easy.rate(), choice.code().packets() / easy.rate(), choice.hops()),
                    new PlanTerms(1, 0, seed, List.of())));
        }
    }

    @Test
    void aRingReachesRate2ByUsingALinkBothWays() throws IOException {
        Plan plan = Planner.of(Networks.parse("graph { s -- a -- b -- s }"))
                .withSource("s")
                .withSinks(List.of("a", "b"))
                .plan();
        assertThat(check(plan)).isEqualTo(2).isEqualTo(plan.rate());
        assertThat(plan.linkSecrecy()).isEqualTo(new Secrecy<>(0, List.of(1)));
    }

    @Test
    void withoutCodingRelaysTheButterflyFallsToRate1() throws IOException {
        Plan plan = Planner.of(Networks.example("butterfly"))
                .withAtMost(Coding.SOURCE)
                .plan();
        assertThat(check(plan)).isEqualTo(2);
        assertThat(plan.rate()).isEqualTo(1);
        assertThat(plan.linkSecrecy().fewest()).hasValue(1);
    }

    @Test
    void theLargestRateWorks() {
        Network.Builder network = Network.builder();
        IntStream.range(0, 64).forEach(_ -> network.link("s", "t"));
        assertThat(Planner.of(network.build()).plan().linkSecrecy().fewest()).hasValue(64);
    }

    @Test
    void aSeedAlwaysGivesTheSamePlan() {
        Planner planner = Planner.of(Networks.combination(5, 3));
        assertThat(planner.withSeed(4).plan().toJson())
                .isEqualTo(planner.withSeed(4).plan().toJson());
        assertThat(planner.withSeed(4).plan().hops())
                .isNotEqualTo(planner.withSeed(5).plan().hops());
    }

    @Test
    void unclearOrUnreachableEndsAreRefused() throws IOException {
        Planner planner = Planner.of(Networks.parse("digraph { a -> t; b -> t; b -> u; alone }"));
        assertThatThrownBy(planner::plan).hasMessageContaining("'a', 'b' all have no incoming link");
        assertThatThrownBy(planner.withSource("a")::plan)
                .isInstanceOf(PlanningException.class)
                .hasMessageContaining("to the sink 'u'");
        assertThatThrownBy(planner.withSource("x")::plan).hasMessageContaining("no node 'x'");
        assertThatThrownBy(planner.withSource("b").withSinks(List.of("b"))::plan)
                .hasMessageContaining("cannot be a sink too");
    }

    @Test
    void aTapGivesItsRankWhatItExposesAndALeak() throws IOException {
        Plan plan = Planner.of(Networks.example("example3")).plan();
        Tap two = plan.tap(List.of(0, 1));
        assertThat(two.rank()).isEqualTo(4);
        assertThat(two.exposed()).isEmpty();
        BitSet leak = new BitSet();
        two.leak().forEach(leak::set);
        assertThat(leak.cardinality()).isEqualTo(2);
        assertThat(Rows.span(Rows.of(plan.hops().stream().filter(hop -> hop.link() < 2)), 6)
                        .contains(leak))
                .isTrue();
        assertThat(plan.tap(List.of(0, 1, 2))).isEqualTo(new Tap(6, List.of(0, 1, 2, 3, 4, 5), List.of()));
    }

    @Test
    void aNewSinkIsServedOverSpareLinksOrANewPlanIsAskedFor() throws IOException {
        Network network = Networks.parse(
                "digraph { s -> {a b}; a -> t1; b -> t2; {a b} -> c -> d -> {t1 t2}; {a d} -> e -> new; e -> new; a -> same; a -> same }");
        Plan plan = Planner.of(network).withSinks(List.of("t1", "t2")).plan();
        Plan extended = plan.withSink("new");
        assertThat(check(extended)).isEqualTo(2);
        assertThat(extended.sinks()).containsExactly("t1", "t2", "new");
        assertThatThrownBy(() -> plan.withSink("same"))
                .isInstanceOf(PlanningException.class)
                .hasMessageContaining("a new plan is needed");
    }

    @Test
    void addingASinkKeepsAllThatLinksCarried() throws IOException {
        int added = 0;
        for (int seed = 0; seed < 150; seed++) {
            Planner planner = Networks.random(seed, seed % 2 == 0);
            List<String> sinks = planner.plan().sinks();
            Plan before = planner.withSinks(sinks.subList(1, sinks.size())).plan();
            if (catchThrowable(() -> before.withSink(sinks.getFirst())) instanceof PlanningException refused) {
                assertThat(refused).hasMessageContaining("a new plan is needed");
                continue;
            }
            added++;
            Plan after = before.withSink(sinks.getFirst());
            check(after);
            for (Hop old : before.hops()) {
                Hop kept = after.hops().stream()
                        .filter(hop -> hop.link() == old.link() && hop.from().equals(old.from()))
                        .findFirst()
                        .orElseThrow();
                assertThat(MatrixRows.of(kept.carries())
                                .subList(0, old.carries().rows()))
                        .isEqualTo(MatrixRows.of(old.carries()));
            }
        }
        assertThat(added).isGreaterThan(75);
    }
}
