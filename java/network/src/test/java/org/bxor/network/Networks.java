package org.bxor.network;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** Networks for the tests. */
public final class Networks {
    private Networks() {}

    public static Network parse(String text) throws IOException {
        return Network.read(new ByteArrayInputStream(text.getBytes(UTF_8)));
    }

    static Network example(String name) throws IOException {
        return parse(Files.readString(Path.of(System.getProperty("bxor.test.root"), "examples", name + ".dot")));
    }

    /** A source feeds the relays, and there is a sink on each subset of the given size. */
    static Network combination(int relays, int perSink) {
        Network.Builder network = Network.builder();
        IntStream.range(0, relays).forEach(relay -> network.link("s", "u" + relay));
        IntStream.range(0, 1 << relays)
                .filter(mask -> Integer.bitCount(mask) == perSink)
                .forEach(mask -> BitSet.valueOf(new long[] {mask}).stream()
                        .forEach(relay -> network.link("u" + relay, "t" + mask)));
        return network.build();
    }

    /** Nodes v0, v1 and so on, each fed by a few earlier ones, with parallel and wider links now and then. */
    public static Planner random(long seed, boolean twoWay) {
        Random random = new Random(seed * 0x9E3779B97F4A7C15L);
        int rate = 2 + random.nextInt(3);
        int relays = rate + random.nextInt(12);
        int sinks = 2 + random.nextInt(8);
        Network.Builder network = Network.builder();
        for (int node = 1; node <= relays + sinks; node++) {
            for (int links = node > relays ? rate : node <= rate ? 1 : 1 + random.nextInt(3); links > 0; links--) {
                int from = node <= rate ? 0 : 1 + random.nextInt(Math.min(node - 1, relays));
                network.link(new Link(
                        "v" + from,
                        "v" + node,
                        random.nextInt(12) == 0 ? 2 : 1,
                        twoWay && random.nextBoolean(),
                        null,
                        null));
            }
        }
        List<String> ends = IntStream.rangeClosed(relays + 1, relays + sinks)
                .mapToObj(node -> "v" + node)
                .toList();
        return Planner.of(network.build()).withSource("v0").withSinks(ends).withSeed(seed);
    }

    /** Eight nodes, each linked to some earlier ones at speeds from a list. The last three are the sinks. */
    static Planner small(long seed, int linksEach, boolean cycles, String... speeds) {
        Random random = new Random(seed * 0x9E3779B97F4A7C15L);
        Network.Builder network = Network.builder();
        for (int node = 1; node < 8; node++) {
            for (int links = linksEach + random.nextInt(2); links > 0; links--) {
                network.link(
                        new Link(
                                "v" + random.nextInt(node), "v" + node, 1, cycles && random.nextInt(4) > 0, null, null),
                        speeds[random.nextInt(speeds.length)]);
            }
        }
        return Planner.of(network.build())
                .withSource("v0")
                .withSinks(List.of("v5", "v6", "v7"))
                .withSeed(seed);
    }
}
