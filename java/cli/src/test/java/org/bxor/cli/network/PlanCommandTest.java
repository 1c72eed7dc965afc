package org.bxor.cli.network;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.bxor.cli.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlanCommandTest {
    private static final Path BUTTERFLY = Run.ROOT.resolve("examples/butterfly.dot");

    @TempDir
    Path folder;

    private static Run planOf(String dot, Object... flags) {
        return Run.withInput(
                dot.getBytes(UTF_8),
                Stream.concat(Stream.of("plan", "-"), Arrays.stream(flags)).toArray());
    }

    @Test
    void theJsonHasTheFixedFields() {
        JsonObject plan = Run.of("plan", Run.ROOT.resolve("examples/example1.dot"), "--json")
                .succeeded()
                .json();
        assertThat(plan.toString())
                .contains(
                        "\"source\":\"s\",\"sinks\":[\"t1\",\"t2\"],\"maxflow\":{\"t1\":2,\"t2\":2},\"rate\":2,\"phases\":2,\"packets\":4,\"coding\":\"forward\",\"linksToExpose\":2");
        assertThat(plan.getAsJsonArray("links"))
                .hasSize(6)
                .allSatisfy(link -> assertThat(link.getAsJsonObject().keySet()).contains("from", "to", "carries"));
    }

    @Test
    void theSummarySaysWhatLimitsTheRateAndTheSecrecy() {
        assertThat(Run.of("plan", BUTTERFLY).succeeded().out())
                .contains(
                        "Rate 2",
                        "which is max-flow",
                        "These relays XOR: c.",
                        "behind the cut",
                        "Phase 2",
                        "no secret from the relay c");
        assertThat(Run.of("plan", BUTTERFLY, "--forward-only").succeeded().out())
                .contains("short of the max-flow bound of 2", "impossible at rate 1");
    }

    @Test
    void aSavedPlanTakesANewSinkAndATap() {
        Path saved = folder.resolve("plans/plan.json");
        planOf(
                        "digraph { s -> {a b} -> {\"Washington, DC\" \"t-2\" late} }",
                        "--sinks",
                        "Washington, DC,t-2",
                        "--out",
                        saved,
                        "--svg",
                        folder.resolve("plan.svg"))
                .succeeded();
        assertThat(folder.resolve("plan.svg")).content().startsWith("<svg");
        Run.of("plan", saved, "--add-sink", "late", "--out", saved).failed(1, "already exists");
        assertThat(Run.of("plan", saved, "--add-sink", "late", "--json")
                        .succeeded()
                        .json()
                        .get("sinks"))
                .hasToString("[\"Washington, DC\",\"t-2\",\"late\"]");
        Run.of("plan", saved, "--add-sink", "a").failed(1, "a new plan is needed");
        for (String tap : List.of("s:a", "a->t-2,#1", "a")) {
            assertThat(Run.of("plan", saved, "--tap", tap).succeeded().out())
                    .contains("rank 2 of 4, and exposes no source packet. It leaks x");
        }
        Run.of("plan", saved, "--tap", "a:b").failed(2, "'a:b' is no link");
    }

    @Test
    void badDataAndWrongUsageHaveDifferentStatuses() {
        planOf("digraph {\n a -> }").failed(1, "-: line 2");
        planOf("digraph { a -> b }", "--source", "c").failed(2, "no node 'c'");
        planOf("graph { a -- b }").failed(2, "name the source");
        planOf("digraph { a -> b; c }", "--sinks", "c").failed(1, "no path leads");
        planOf("{\"format\": 3").failed(1, "cut short");
    }

    @Test
    void twoOutputsCannotShareOneName(@TempDir Path empty) {
        Run.of(
                        "plan",
                        Run.ROOT.resolve("examples/butterfly.dot"),
                        "--out",
                        empty + "/x",
                        "--svg",
                        empty + "/./x",
                        "--force")
                .failed(2, "two outputs");
        assertThat(empty).isEmptyDirectory();
    }

    @Test
    void anOperatorSeesThroughputSparesAndWhatWasLeftOut() {
        String dot =
                "digraph { s -> a -> t [bw=\"10G\"]; s -> b -> t [bw=\"1G\"]; s -> c -> t [bw=\"2.5G\"]; s -> t [bw=\"2M\"] }";
        assertThat(planOf(dot).succeeded().err()).contains("--speed bw");
        assertThat(planOf(dot, "--speed", "auto").succeeded().out())
                .contains(
                        "units of 500 Mbit/s",
                        "Throughput 13.5 Gbit/s, which is 99% of the exact bound of 13.5 Gbit/s",
                        "slower than the unit");
        assertThat(planOf(dot, "--speed", "bw", "--spare", 1).succeeded().out())
                .contains(
                        "Throughput 3.5 Gbit/s",
                        "each such loss was checked",
                        "it would be 13.5 Gbit/s",
                        "No sink depends");
        JsonObject plan = planOf(dot, "--speed", "bw", "--avoid", "a,b:t", "--json")
                .succeeded()
                .json();
        assertThat(plan.get("rate").getAsInt() * plan.get("unit").getAsLong()).isEqualTo(2_500_000_000L);
        assertThat(plan.get("version").getAsInt()).isEqualTo(2);
        planOf(dot, "--avoid", "s:A").failed(2, "--avoid: 's:A'", "did you mean 'a'?");
        planOf(dot, "--spare", 4).failed(1, "nothing reaches the sink 't'");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "s -> t [label=\"10G\"] | label",
                "s -> t [bandwidth_mbps=100] | bandwidth_mbps",
                "s -> t [note=\"leased, 155 Mbit/s\"] | note",
                "s -> a [capacity=2]; a -> t [LinkRate=9] | linkrate",
                "edge [uplink=\"1GbE\"]; s -> t [capacity=2] | uplink"
            })
    void anUnusedAttributeThatLooksLikeSpeedsGetsANote(String links, String attribute) {
        assertThat(planOf("digraph {" + links + "}").succeeded().err()).contains("--speed " + attribute);
    }

    @Test
    void speedsUnderOtherNamesAreNoticedInEveryFormat() {
        assertThat(planOf("graph [ directed 1 node [id 0] node [id 1] edge [source 0 target 1 bandwidth_mbps 5] ]")
                        .succeeded()
                        .err())
                .contains("--speed bandwidth_mbps");
        assertThat(planOf("""
                <graphml><key id="k" for="edge" attr.name="medium"/><graph edgedefault="directed"><node id="s"/><node id="t"/>
                <edge source="s" target="t"><data key="k">10 Gbps</data></edge></graph></graphml>""").succeeded().err()).contains("--speed medium");
        assertThat(planOf("digraph { s -> t [label=\"cable 7, 300 m\" weight=3 penwidth=2 color=red] }")
                        .succeeded()
                        .err())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"100/20 Mbps", "10/100/1000 Mbit/s", "100M/20M", "1/10G"})
    void twoSpeedsInOneValueAreRefused(String speed) {
        planOf("digraph { s -> t [capacity=\"" + speed + "\"] }").failed(1, speed, "ambiguous");
    }

    @Test
    void aSavedPlanWarnsOfAddressesThatNodesWouldRefuse(@TempDir Path saved) {
        Path plan = saved.resolve("plan.json");
        assertThat(planOf("digraph { s -> a -> t }", "--out", plan).succeeded().err())
                .isEmpty();
        assertThat(planOf("digraph { s -> a -> t; a [address=\"relay.example\"] }", "--out", plan, "--force")
                        .succeeded()
                        .err())
                .contains("'relay.example' of 'a' is not host:port", "'t' has no address");
    }
}
