package org.bxor.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.bxor.share.Joiner;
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
final class JoinCommand implements Job {
    @Option(
            names = "--out",
            paramLabel = "FILE",
            description =
                    "The file to write, a folder that exists, or - for stdout. Default: the stored name, in the current folder.")
    Path out = Path.of("");

    @Mixin
    ShareInputs inputs = new ShareInputs();

    @Mixin
    ForceOption force = new ForceOption();

    @Mixin
    JsonOption json = new JsonOption();

    @Override
    public int run(Terminal terminal) throws IOException {
        boolean toStdout = Terminal.isStandardStream(out);
        if (toStdout && json.wanted) {
            throw new IllegalArgumentException("--json and --out - both need stdout; drop one");
        }
        boolean toFolder = !toStdout && Files.isDirectory(out);
        ShareReport report;
        try (Progress progress = new Progress(terminal, 0)) {
            Joiner joiner = inputs.joiner(terminal).withProgress(progress);
            report = toStdout
                    ? joiner.join(terminal.out())
                    : toFolder ? joiner.joinToFolder(out, force.ifExists()) : joiner.joinToFile(out, force.ifExists());
        }
        ShareView.warnOfFaults(terminal, report);
        String written = (toFolder ? out.resolve(requireNonNull(report.name())) : out).toString();
        if (json.wanted) {
            terminal.printJson(ShareView.fields(report).and("file", written).map());
        } else if (!toStdout) {
            terminal.print(written);
        }
        return Bxor.DONE;
    }
}
