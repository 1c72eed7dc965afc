package org.bxor.cli.share;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.bxor.cli.option.ForceOption;
import org.bxor.cli.option.JsonOption;
import org.bxor.cli.terminal.Failures;
import org.bxor.cli.terminal.Job;
import org.bxor.cli.terminal.Progress;
import org.bxor.cli.terminal.Terminal;
import org.bxor.share.Joiner;
import org.bxor.share.RepairResult;
import org.bxor.share.ShareException;
import org.bxor.share.ShareReport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        description = "Write the missing or damaged shares again, byte for byte.",
        footer = {"  bxor repair shares --out rebuilt", "  bxor repair /mnt/a /mnt/b /mnt/c --force"})
public final class RepairCommand implements Job {
    @Option(
            names = "--out",
            paramLabel = "DIR",
            description =
                    "Folder for the new shares; repeat it once for each share of the set. Default: where each belongs, as the files and folders given show; replacing a damaged one needs --force.")
    List<Path> folders = new ArrayList<>();

    @Mixin
    ShareInputs inputs = new ShareInputs();

    @Mixin
    ForceOption force = new ForceOption();

    @Mixin
    JsonOption json = new JsonOption();

    @Override
    public int run(Terminal terminal) throws IOException {
        folders.forEach(Terminal::checkIsFolderName);
        List<Joiner> sets = inputs.joinerOfEachSet(terminal);
        List<ShareReport> reports = new ArrayList<>();
        List<String> files = new ArrayList<>();
        int status = DONE;
        for (Joiner set : sets) {
            try {
                RepairResult result = repair(set, terminal);
                reports.add(result.found());
                result.files().forEach(file -> files.add(file.toString()));
            } catch (IOException e) {
                if (sets.size() == 1
                        || e instanceof InterruptedIOException
                        || Thread.currentThread().isInterrupted()) {
                    throw e;
                }
                // One set that cannot be repaired must not keep the others from it.
                reports.add(e instanceof ShareException failure ? failure.report() : set.verify());
                terminal.warn(ShareView.title(reports.getLast()) + ": " + Failures.describe(e));
                status = FAILED;
            }
        }
        if (json.wanted) {
            terminal.printJson(ShareView.fields(reports).and("files", files).map());
        } else if (files.isEmpty() && status == DONE) {
            terminal.warn("every share is there and intact; nothing was written");
        } else {
            terminal.print(files);
        }
        return status;
    }

    private RepairResult repair(Joiner set, Terminal terminal) throws IOException {
        RepairResult result;
        try (Progress progress = new Progress(terminal, 0)) {
            result = set.withProgress(progress).repair(folders, force.ifExists());
        }
        ShareView.warnOfFaults(terminal, result.found());
        if (!folders.isEmpty()) {
            ShareFolders.warnOfGathering(terminal, result);
        }
        return result;
    }
}
