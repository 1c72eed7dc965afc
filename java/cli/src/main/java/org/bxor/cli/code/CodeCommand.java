package org.bxor.cli.code;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bxor.Balanced;
import org.bxor.BalancedCode;
import org.bxor.Kernel;
import org.bxor.LatinRectangle;
import org.bxor.cli.option.JsonOption;
import org.bxor.cli.option.RectangleFile;
import org.bxor.cli.option.RoutingOption;
import org.bxor.cli.terminal.Job;
import org.bxor.cli.terminal.Terminal;
import org.bxor.internal.engine.CachedMultiplier;
import org.bxor.internal.io.BlockingIo;
import org.bxor.internal.latin.CodeLimits;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Show a code: its equations, its XOR count and what its paths expose.",
        footer = {
            "  bxor code --paths 3 --packets 12",
            "  bxor code --packets 16 --weight 15 --seed 7 --json",
            "  bxor code --packets 12 --emit c",
            "  bxor code --from rectangle.csv --balanced encoding"
        })
public final class CodeCommand implements Job {
    private static final int USUAL_PACKETS = 12;
    private static final int USUAL_WEIGHT = 5;

    @Option(
            names = "--packets",
            paramLabel = "N",
            description =
                    "Packets in a generation, up to 1024. Default: 12, or the fewest that fit --paths and --weight.")
    @Nullable
    Integer packets;

    @Option(
            names = "--weight",
            paramLabel = "K",
            description = "Ones in each row of the balanced matrix; odd. Default: 5, or the lightest for --paths.")
    @Nullable
    Integer weight;

    @Option(
            names = "--paths",
            paramLabel = "H",
            description = "Spread the packets over H paths, so that it takes all of them to recover any packet.")
    @Nullable
    Integer paths;

    @Option(
            names = "--from",
            paramLabel = "FILE",
            description =
                    "Read a Latin rectangle: one row on each line, with symbols from 1. With --weight, its upper K rows.")
    @Nullable
    Path from;

    @Option(
            names = "--balanced",
            paramLabel = "encoding|decoding",
            description = "Which direction is balanced. Default: decoding.")
    Balanced balanced = Balanced.DECODING;

    @Option(names = "--seed", paramLabel = "N", description = "Seed for the random choice of the code. Default: 0.")
    long seed;

    @Mixin
    RoutingOption routing = new RoutingOption();

    enum Emitted {
        C,
        MACHINE,
        SENDER
    }

    @Option(
            names = "--emit",
            paramLabel = "c|machine|sender",
            description =
                    "Print instead: a C kernel for bench --with, this CPU's generated code, raw, or the C sender's table.")
    @Nullable
    Emitted emitted;

    @Mixin
    JsonOption json = new JsonOption();

    @Override
    public int run(Terminal terminal) throws IOException {
        if (emitted != null && json.wanted) {
            throw new IllegalArgumentException("--emit and --json both print to stdout; use one");
        }
        List<List<Integer>> routed = routing.paths();
        if (routed != null && paths != null && paths != routed.size()) {
            throw new IllegalArgumentException("--paths is " + paths + ", but --routing has " + routed.size());
        }
        if (routed != null) {
            paths = routed.size();
            packets = packets == null && from == null
                    ? (Integer) routed.stream().mapToInt(List::size).sum()
                    : packets;
        }
        if (emitted == Emitted.SENDER && paths == null) {
            throw new IllegalArgumentException(
                    "--emit sender needs --paths: the paths that a message needs, without the spare ones");
        }
        BalancedCode code = from == null ? draw() : read(terminal, from);
        if (routed != null) {
            CodeLimits.checkRouting(routed, code.packets());
            code = (from == null ? renamed(code, routed) : code).withPaths(routed);
        } else if (paths != null && (from != null || balanced == Balanced.ENCODING)) {
            code = code.withPaths(paths);
        }
        CodeView view = new CodeView(code, paths != null);
        if (emitted == Emitted.C) {
            terminal.print(CKernel.lines(code));
        } else if (emitted == Emitted.SENDER) {
            terminal.print(SenderTable.lines(code));
        } else if (emitted == Emitted.MACHINE) {
            writeMachineCode(code, terminal);
        } else if (json.wanted) {
            terminal.printJson(view.json());
        } else {
            terminal.print(view.text());
        }
        return DONE;
    }

    /** The functions follow one another, and stderr says where each starts. */
    private static void writeMachineCode(BalancedCode code, Terminal terminal) throws IOException {
        Map<String, byte[]> functions = new LinkedHashMap<>();
        for (String direction : List.of("encoding", "decoding")) {
            CachedMultiplier multiplier = new CachedMultiplier(
                    direction.equals("encoding") ? code.encoding() : code.decoding(), Kernel.NATIVE);
            multiplier.warmUp();
            if (multiplier.machineCode().isEmpty()) {
                throw new IOException("no code is generated for this " + direction
                        + ": the program is too large, or generating is off (" + Kernel.NATIVE.detail() + ")");
            }
            multiplier.machineCode().forEach((name, bytes) -> functions.put(direction + " " + name, bytes));
        }
        long offset = 0;
        for (var function : functions.entrySet()) {
            terminal.warn("0x" + Long.toHexString(offset) + " " + function.getKey());
            BlockingIo.drain(terminal.out(), function.getValue(), function.getValue().length);
            offset += function.getValue().length;
        }
    }

    private BalancedCode draw() {
        if (paths != null) {
            CodeLimits.checkPaths(paths);
            int k = weight == null ? CodeLimits.lightestWeight(paths) : weight;
            return BalancedCode.forPaths(paths, packets == null ? CodeLimits.fewestPackets(paths, k) : packets, k, seed)
                    .with(balanced);
        }
        int n = packets != null
                ? packets
                : weight == null ? USUAL_PACKETS : Math.max(USUAL_PACKETS, CodeLimits.fewestPackets(1, weight));
        return BalancedCode.random(
                        n, weight == null ? Math.min(USUAL_WEIGHT, CodeLimits.heaviestWeight(n)) : weight, seed)
                .with(balanced);
    }

    /** A drawn code meets Theorem 5 on runs of packets. This renames those to the user's. */
    private static BalancedCode renamed(BalancedCode drawn, List<List<Integer>> routed) {
        List<Integer> names = routed.stream().flatMap(List::stream).toList();
        int[][] rows = new int[drawn.weight()][drawn.packets()];
        for (int row = 0; row < rows.length; row++) {
            for (int column = 0; column < drawn.packets(); column++) {
                rows[row][column] = names.get(drawn.rectangle().get(row, column));
            }
        }
        return BalancedCode.of(LatinRectangle.of(rows), drawn.balanced());
    }

    private BalancedCode read(Terminal terminal, Path file) throws IOException {
        BalancedCode code = RectangleFile.read(terminal, file, weight, balanced);
        if (packets != null && packets != code.packets()) {
            throw new IllegalArgumentException(
                    "--packets is " + packets + ", but the rectangle has " + code.packets() + " columns");
        }
        return code;
    }
}
