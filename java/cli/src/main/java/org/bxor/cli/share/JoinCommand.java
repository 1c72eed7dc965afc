package org.bxor.cli.share;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import org.bxor.cli.option.Destination;
import org.bxor.cli.option.ForceOption;
import org.bxor.cli.option.JsonOption;
import org.bxor.cli.terminal.Job;
import org.bxor.cli.terminal.ProgressLine;
import org.bxor.cli.terminal.Terminal;
import org.bxor.share.Joiner;
import org.bxor.share.Salvage;
import org.bxor.share.ShareException;
import org.bxor.share.ShareReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Rebuild a file from its shares, in any order and under any names.",
        footer = {
            "  bxor join backup.tar.*.bxor",
            "  bxor join shares --out restored.tar",
            "  bxor join a.bxor b.bxor c.bxor --out - | tar x"
        })
public final class JoinCommand implements Job {
    @Option(
            names = "--out",
            paramLabel = "FILE",
            description =
                    "The file to write, a folder (end a new one with /), or - for stdout. Default: the stored name, in the current folder.")
    String out = "";

    @Option(
            names = "--salvage",
            description =
                    "Write what can be authenticated and zeros elsewhere, and list the lost ranges. The status is 1 if there are any.")
    boolean salvage;

    @Mixin
    ShareInputs inputs = new ShareInputs();

    @Mixin
    ForceOption force = new ForceOption();

    @Mixin
    JsonOption json = new JsonOption();

    @Override
    public int run(Terminal terminal) throws IOException {
        Destination destination = Destination.of(out, json);
        Salvage result;
        try (ProgressLine progress = new ProgressLine(terminal, 0)) {
            Joiner joiner = inputs.joiner(terminal).withProgress(progress);
            result = salvage ? salvage(joiner, destination, terminal) : join(joiner, destination, terminal);
        } catch (ShareException e) {
            ShareView.warnOfFaults(terminal, e.report());
            LeftoverFiles.advise(terminal, inputs.paths);
            // With block 0 in hand, only a conflict stops a salvage.
            boolean canSalvage = !salvage
                    && e.report().name() != null
                    && !String.valueOf(e.getMessage()).startsWith("conflict");
            terminal.warn(e.getMessage() + (canSalvage ? "; --salvage writes the parts that are left" : ""));
            return FAILED;
        }
        if (!result.report().isIntact()) {
            LeftoverFiles.advise(terminal, inputs.paths);
        }
        ShareView.warnOfFaults(terminal, result.report());
        ShareView.warnOfLosses(terminal, result);
        String written = destination.file(requireNonNull(result.report().name()));
        if (json.wanted) {
            terminal.printJson((salvage ? ShareView.fields(result) : ShareView.fields(result.report()))
                    .and("file", written)
                    .map());
        } else if (!destination.isStdout()) {
            terminal.print(written);
        }
        return result.isWhole() ? DONE : FAILED;
    }

    private Salvage join(Joiner joiner, Destination destination, Terminal terminal) throws IOException {
        ShareReport report = destination.isStdout()
                ? joiner.join(terminal.out())
                : destination.isFolder()
                        ? joiner.joinToFolder(destination.path(), force.ifExists())
                        : joiner.joinToFile(destination.path(), force.ifExists());
        return new Salvage(report, report.length(), List.of(), true);
    }

    private Salvage salvage(Joiner joiner, Destination destination, Terminal terminal) throws IOException {
        return destination.isStdout()
                ? joiner.salvage(terminal.out())
                : destination.isFolder()
                        ? joiner.salvageToFolder(destination.path(), force.ifExists())
                        : joiner.salvageToFile(destination.path(), force.ifExists());
    }
}
