package org.bxor.cli.kernel;

import java.io.IOException;
import java.util.List;
import org.bxor.Kernel;
import org.bxor.cli.option.JsonOption;
import org.bxor.cli.option.VectorModule;
import org.bxor.cli.terminal.Job;
import org.bxor.cli.terminal.JsonFields;
import org.bxor.cli.terminal.Terminal;
import org.bxor.cli.terminal.Words;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        description = "Show which kernels work here, which one is chosen, and why any other cannot run.",
        footer = {"  bxor kernels", "  bxor kernels --json"})
public final class KernelsCommand implements Job {
    @Mixin
    JsonOption json = new JsonOption();

    @Override
    public int run(Terminal terminal) throws IOException {
        VectorModule.load();
        Kernel chosen = Kernel.fastest();
        List<Kernel> kernels = List.of(Kernel.values());
        if (json.wanted) {
            terminal.printJson(new JsonFields()
                    .and("chosen", Words.name(chosen))
                    .and(
                            "kernels",
                            kernels.stream()
                                    .map(kernel -> new JsonFields()
                                            .and("name", Words.name(kernel))
                                            .and("available", kernel.isAvailable())
                                            .and("detail", kernel.detail())
                                            .map())
                                    .toList())
                    .map());
        } else {
            terminal.print(kernels.stream()
                    .map(kernel -> "%-7s %-12s %s"
                            .formatted(
                                    Words.name(kernel),
                                    kernel == chosen ? "chosen" : kernel.isAvailable() ? "available" : "unavailable",
                                    kernel.detail()))
                    .toList());
        }
        return DONE;
    }
}
