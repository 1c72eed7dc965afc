package org.bxor.benchmarks.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.bxor.Mode;
import org.bxor.benchmarks.harness.Processes;
import org.bxor.benchmarks.report.Figure;
import org.bxor.network.Network;
import org.bxor.network.Plan;
import org.bxor.network.Planner;
import org.bxor.transport.Multicast;
import org.bxor.transport.Transfer;

/** Sends zeros over the paper's Example 3 on loopback, and prints the speed, or the memory behind a slow sink. */
public final class LoopbackRun {
    private static final long GIB = 1L << 30;

    private LoopbackRun() {}

    /** Takes the project's root, and one of uncoded, plain, sealed and slow. */
    public static void main(String[] args) throws IOException {
        Plan plan;
        try (InputStream input = Files.newInputStream(Path.of(args[0], "examples", "example3.dot"))) {
            plan = Planner.of(Network.read(input)).plan();
        }
        Multicast multicast = Multicast.of(args[1].equals("uncoded") ? uncoded(plan) : plan);
        Mode mode = args[1].equals("uncoded") || args[1].equals("plain") ? Mode.PLAIN : Mode.sealed();
        if (args[1].equals("slow")) {
            long[] next = {GIB};
            send(
                    multicast.withProgress(sent -> {
                        if (sent >= next[0]) {
                            System.out.println(
                                    next[0] / GIB + " GiB;" + Figure.number(Processes.mebibytes("self", "VmRSS")));
                            next[0] += 3 * GIB;
                        }
                    }),
                    mode,
                    10 * GIB,
                    Duration.ofNanos(400_000));
        } else {
            send(multicast, mode, GIB, Duration.ZERO);
            System.out.println(send(multicast, mode, 3 * GIB, Duration.ZERO));
        }
    }

    /** The same plan with the identity for its code, so that each path carries its third of the bytes as they are. */
    private static Plan uncoded(Plan plan) throws IOException {
        JsonObject json = JsonParser.parseString(plan.toJson()).getAsJsonObject();
        Map<String, JsonElement> plainOf = new HashMap<>();
        for (JsonElement element : json.getAsJsonArray("links")) {
            JsonObject hop = element.getAsJsonObject();
            int first = 2 * plainOf.size() + 1;
            hop.add(
                    "carries",
                    plainOf.computeIfAbsent(
                            hop.get("carries").toString(),
                            _ -> JsonParser.parseString("[[" + first + "],[" + (first + 1) + "]]")));
            if (hop.getAsJsonArray("inputs").isEmpty()) {
                hop.add("step", hop.get("carries"));
            }
        }
        json.remove("linksToExpose");
        json.remove("relaysToExpose");
        return Plan.read(new ByteArrayInputStream(json.toString().getBytes(UTF_8)));
    }

    /** Returns the slower sink's bytes a second. */
    private static double send(Multicast multicast, Mode mode, long size, Duration pause) throws IOException {
        Map<String, Transfer> transfers = multicast.send(
                new Blank(size, Duration.ZERO),
                "zeros",
                mode,
                Map.of("t1", new Blank(0, Duration.ZERO), "t2", new Blank(0, pause)));
        if (transfers.values().stream().anyMatch(transfer -> transfer.length() != size)) {
            throw new IllegalStateException("a sink did not get everything");
        }
        return transfers.values().stream()
                .mapToDouble(transfer -> size * 1e9 / transfer.elapsed().toNanos())
                .min()
                .orElseThrow();
    }

    /** Gives this many bytes without touching them, and takes any, with a pause for each write. */
    private static final class Blank implements ByteChannel {
        private final Duration pause;
        private long left;

        Blank(long size, Duration pause) {
            left = size;
            this.pause = pause;
        }

        @Override
        public int read(ByteBuffer buffer) {
            int count = (int) Math.min(left, buffer.remaining());
            left -= count;
            buffer.position(buffer.position() + count);
            return count == 0 ? -1 : count;
        }

        @Override
        public int write(ByteBuffer buffer) {
            LockSupport.parkNanos(pause.toNanos());
            int count = buffer.remaining();
            buffer.position(buffer.limit());
            return count;
        }

        @Override
        public boolean isOpen() {
            return true;
        }

        @Override
        public void close() {}
    }
}
