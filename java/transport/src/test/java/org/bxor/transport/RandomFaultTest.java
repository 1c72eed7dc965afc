package org.bxor.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.bxor.Mode;
import org.bxor.network.Hop;
import org.bxor.network.Plan;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Transfers through proxies that flip, cut, stall and replay, with relays that are killed. */
@Timeout(60)
@Tag("slow")
class RandomFaultTest {
    private static final int TIMEOUT_SECONDS = 3;
    private static final List<String> NETWORKS = List.of(
            Deployment.BUTTERFLY,
            "s -> {a b c} -> {t1 t2}",
            "s -> {a b} [capacity=3]; a -> t1 [capacity=3]; b -> t2 [capacity=3]; {a b} -> c -> d -> {t1 t2} [capacity=3]; s -> t1",
            "s -> {a b}; a -> t1; b -> t2; a -> b -> a; t1 -> t2 -> t1");

    @TempDir
    Path folder;

    static IntStream seeds() {
        return IntStream.range(0, Integer.getInteger("bxor.test.transfers", 16));
    }

    /** A fault that ends by itself, and that every plan therefore outlives. */
    private static FaultyLink.Fault passing(Random random) {
        long at = random.nextInt(random.nextBoolean() ? 400 : 600_000);
        boolean forward = random.nextInt(3) > 0;
        int connections = 1 + random.nextInt(3);
        int kind = random.nextInt(4);
        return kind == 3
                ? FaultyLink.stalling(at, Duration.ofMillis(random.nextInt(700)))
                : (piece, out) -> {
                    long spot = forward ? at : at % 2000;
                    boolean strikes =
                            piece.isForward() == forward && piece.connection() < connections && piece.holds(spot);
                    if (strikes && kind == 0) {
                        throw new IOException("cut");
                    }
                    out.write(piece.flippedAt(strikes && kind == 1 ? spot : -1));
                    out.write(strikes && kind == 2 ? piece.toArray() : new byte[0]);
                };
    }

    private static FaultyLink.Fault lasting(Random random) {
        int at = random.nextInt(200_000);
        return switch (random.nextInt(3)) {
            case 0 -> FaultyLink.stalling(at, Duration.ofHours(1));
            case 1 -> FaultyLink.cutting(connection -> connection == 0 ? at : 0);
            default ->
                (piece, out) ->
                        out.write(piece.flippedAt(piece.bytes().remaining() > 1000 ? piece.offset() + 500 : -1));
        };
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aSinkWritesTheRightFileOrNoneAndFinishesWheneverItsPlanPromisesThat(int seed) throws Exception {
        Random random = new Random(seed * 0x9E3779B97F4A7C15L);
        int spare = seed / NETWORKS.size() % 4 == 0 ? 0 : 1;
        byte[] content = Deployment.content(random.nextInt(12_000_000));
        try (Deployment nodes = new Deployment(NETWORKS.get(seed % NETWORKS.size()), TIMEOUT_SECONDS)
                .planned(planner -> planner.withSinks(List.of("t1", "t2")).withSpare(spare))) {
            Plan plan = nodes.plan(Map.of(), 0);
            List<Hop> hops = new ArrayList<>(plan.hops());
            Collections.shuffle(hops, random);
            int lost = random.nextInt(5) == 0 ? spare + 1 : random.nextInt(spare + 1);
            for (int i = 0; i < lost + 3; i++) {
                nodes.harm(hops.get(i).from(), hops.get(i).to(), i < lost ? lasting(random) : passing(random));
            }
            List<String> relays = hops.stream()
                    .map(Hop::to)
                    .filter(node -> !node.startsWith("t"))
                    .distinct()
                    .toList();
            String killed = lost == 0 && random.nextBoolean() ? relays.getFirst() : "";

            List<Future<Transfer>> others = new ArrayList<>(nodes.relay(relays.toArray(String[]::new)));
            Mode mode = random.nextBoolean() ? Mode.PLAIN : Mode.sealed();
            Future<Transfer> source = nodes.start(() -> nodes.node("s")
                    .withProgress(sent -> {
                        if (sent > content.length / 2 && !killed.isEmpty()) {
                            others.getFirst().cancel(true);
                        }
                    })
                    .send(Deployment.channel(content), "file", mode));
            Map<String, Future<Transfer>> sinks = Map.of(
                    "t1", nodes.receive("t1", folder.resolve("t1")), "t2", nodes.receive("t2", folder.resolve("t2")));

            boolean allHaveIt = true;
            for (String sink : plan.sinks()) {
                Throwable failure = failureOf(sinks.get(sink));
                boolean promised = lost <= spare
                        && !plan.vitalRelays().get(sink).contains(killed)
                        && (spare > 0 || killed.isEmpty());
                assertThat(failure == null || !promised)
                        .as("%s: %s", sink, failure)
                        .isTrue();
                assertThat(
                                failure == null
                                        ? Arrays.equals(Files.readAllBytes(folder.resolve(sink)), content)
                                        : !Files.exists(folder.resolve(sink)))
                        .isTrue();
                allHaveIt &= failure == null;
            }
            Throwable ofSource = failureOf(source);
            assertThat(spare == 0 || (ofSource == null) == allHaveIt)
                    .as("the source: %s", ofSource)
                    .isTrue();
            others.stream().filter(relay -> !relay.isCancelled()).forEach(RandomFaultTest::failureOf);
        }
    }

    /** Fails if the node hangs, or ends by anything but an error that it can explain. */
    private static Throwable failureOf(Future<Transfer> node) {
        Throwable failure = catchThrowable(() -> node.get(4L * TIMEOUT_SECONDS, TimeUnit.SECONDS));
        if (failure != null) {
            assertThat(failure).isInstanceOf(ExecutionException.class).hasCauseInstanceOf(IOException.class);
        }
        return failure;
    }
}
