package org.bxor.cli.network;

import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.bxor.Mode;
import org.bxor.cli.option.ContentOptions;
import org.bxor.cli.option.ForceOption;
import org.bxor.cli.option.JsonOption;
import org.bxor.cli.option.KernelOption;
import org.bxor.cli.terminal.Job;
import org.bxor.cli.terminal.JsonFields;
import org.bxor.cli.terminal.ProgressLine;
import org.bxor.cli.terminal.Terminal;
import org.bxor.cli.terminal.Words;
import org.bxor.network.Plan;
import org.bxor.transport.Multicast;
import org.bxor.transport.Transfer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Plan a network and run all its nodes on this machine, over loopback. Sink T writes DIR/T/NAME.",
        footer = {
            "  bxor multicast examples/butterfly.dot README.md --out received",
            "  bxor multicast map.gml film.mp4 --source Bern --sinks Rome,Oslo --out got"
        })
public final class MulticastCommand implements Job {
    @Parameters(
            index = "0",
            paramLabel = "NETWORK",
            description = "A DOT, GML or GraphML file, or a plan that was saved.")
    Path networkFile;

    @Parameters(index = "1", paramLabel = "FILE", description = "The file to send, or - for stdin.")
    Path file;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder for the sinks' folders.")
    Path folder = Path.of("");

    @Mixin
    NetworkOptions network = new NetworkOptions();

    @Mixin
    ContentOptions content = new ContentOptions();

    @Mixin
    KernelOption kernel = new KernelOption();

    @Mixin
    ForceOption force = new ForceOption();

    @Mixin
    JsonOption json = new JsonOption();

    @Override
    public int run(Terminal terminal) throws IOException {
        Terminal.checkIsFolderName(folder);
        if (Terminal.isStandardStream(networkFile) && Terminal.isStandardStream(file)) {
            throw new IllegalArgumentException("the network and the file cannot both come from stdin");
        }
        Mode mode = content.mode();
        Plan plan = network.plan(terminal, networkFile);
        Map<String, Transfer> transfers;
        try (ReadableByteChannel input = terminal.open(file);
                ProgressLine progress = new ProgressLine(terminal, ProgressLine.sizeOf(file))) {
            transfers = Multicast.of(plan)
                    .withKernel(kernel.kernel())
                    .withProgress(progress)
                    .sendToFolder(input, content.nameOf(file), mode, folder, force.ifExists());
        }
        List<List<String>> table =
                new ArrayList<>(List.of(List.of("Sink", "Bytes", "Speed", "Rate", "Max-flow", "Busiest link", "File")));
        List<Object> sinks = new ArrayList<>();
        transfers.forEach((sink, transfer) -> {
            String written = Multicast.fileOf(folder, sink, transfer.name()).toString();
            Long maxFlow = plan.maxFlows().get(sink);
            table.add(List.of(
                    sink,
                    String.valueOf(transfer.length()),
                    Words.bytes(NodeCommand.speed(transfer)) + "/s",
                    String.valueOf(plan.rate()),
                    String.valueOf(maxFlow),
                    Words.bytes(transfer.linkBytes()),
                    written));
            sinks.add(NodeCommand.fields(transfer)
                    .and("sink", sink)
                    .and("file", written)
                    .and("rate", plan.rate())
                    .and("maxflow", maxFlow)
                    .map());
        });
        PlanView view = new PlanView(plan);
        if (json.wanted) {
            terminal.printJson(new JsonFields()
                    .and("mode", mode.isSealed() ? "sealed" : "plain")
                    .and("sinks", sinks)
                    .and("plan", view.json(null))
                    .map());
        } else {
            String protection = mode.isSealed()
                    ? "This transfer was sealed with " + Words.name(mode) + "."
                    : "This transfer was plain, which is not encryption.";
            terminal.print(Stream.of(
                            view.summary(),
                            List.of(""),
                            Words.table(table),
                            List.of(""),
                            view.audit(),
                            List.of(protection))
                    .flatMap(List::stream)
                    .toList());
        }
        return DONE;
    }
}
