package org.bxor.cli.share;

import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.bxor.Mode;
import org.bxor.cli.option.ContentOptions;
import org.bxor.cli.option.ForceOption;
import org.bxor.cli.option.JsonOption;
import org.bxor.cli.option.KernelOption;
import org.bxor.cli.terminal.Job;
import org.bxor.cli.terminal.ProgressLine;
import org.bxor.cli.terminal.Terminal;
import org.bxor.cli.terminal.Words;
import org.bxor.share.Exposure;
import org.bxor.share.SplitResult;
import org.bxor.share.Splitter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Split a file into encrypted shares, named NAME.1of3.bxor and so on.",
        footer = {
            "  bxor split backup.tar",
            "  bxor split backup.tar --shares 5 --need 3 --out shares",
            "  bxor split backup.tar --need 2 --out /mnt/a --out /mnt/b --out /mnt/c",
            "  tar c photos | bxor split - --name photos.tar"
        })
public final class SplitCommand implements Job {
    @Parameters(paramLabel = "FILE", description = "The file, or - for stdin.")
    Path file;

    @Option(names = "--shares", paramLabel = "M", description = "Shares to write, 2 to 64. Default: 3.")
    int shares = 3;

    @Option(
            names = "--need",
            paramLabel = "H",
            description = "Shares that bring the file back, at least 2. Default: all.")
    @Nullable
    Integer need;

    @Mixin
    ContentOptions content = new ContentOptions();

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Folder for the shares; repeat it to give each share its own. Default: the current folder.")
    List<Path> folders = new ArrayList<>();

    @Option(names = "--seed", paramLabel = "N", description = "Seed of the code's matrix. Default: 0.")
    long seed;

    @Mixin
    KernelOption kernel = new KernelOption();

    @Mixin
    ForceOption force = new ForceOption();

    @Mixin
    JsonOption json = new JsonOption();

    @Override
    public int run(Terminal terminal) throws IOException {
        folders.forEach(Terminal::checkIsFolderName);
        Mode mode = content.mode();
        Splitter splitter =
                Splitter.of(mode, need == null ? shares : need, shares, seed).withKernel(kernel.kernel());
        String storedName = content.nameOf(file);
        SplitResult result;
        try (ReadableByteChannel input = terminal.open(file);
                ProgressLine progress = new ProgressLine(terminal, ProgressLine.sizeOf(file))) {
            result = splitter.withProgress(progress)
                    .withWriters(WriterThreads.POOL)
                    .withNotices(terminal::warn)
                    .splitToFiles(
                            input, storedName, folders.isEmpty() ? List.of(Path.of("")) : folders, force.ifExists());
        }
        if (result.length() == 0) {
            terminal.warn("the input was empty, so these shares hold no content");
        }
        if (need == null) {
            terminal.warn("all " + shares + " shares are needed to bring the file back; with --need, fewer are");
        }
        ShareFolders.warnOfOlderSplit(terminal, result.files());
        List<String> files = result.files().stream().map(Path::toString).toList();
        Exposure exposure = splitter.exposure();
        if (!mode.isSealed()) {
            String checked = exposure.exact()
                    ? "it takes " + Words.count(exposure.safeShares() + 1, "share") + " to expose a packet, as checked"
                    : "up to " + Words.count(exposure.safeShares(), "share")
                            + " expose no packet, as checked, and more were not checked";
            terminal.warn(checked + "; plain is not encryption, and any share leaks XORs of the file");
        }
        if (json.wanted) {
            terminal.printJson(ShareView.fields(result.set())
                    .and("name", storedName)
                    .and("length", result.length())
                    .and("safeShares", exposure.safeShares())
                    .and("sharesToExpose", exposure.exact() ? exposure.safeShares() + 1 : null)
                    .and("files", files)
                    .map());
        } else {
            terminal.print(files);
        }
        return DONE;
    }
}
