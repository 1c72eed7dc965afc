package org.bxor.cli;

import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.bxor.Mode;
import org.bxor.internal.io.FileNames;
import org.bxor.share.SplitResult;
import org.bxor.share.Splitter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Split a file into shares, named NAME.1of3.bxor and so on.",
        footer = {
            "  bxor split backup.tar",
            "  bxor split backup.tar --shares 5 --out shares",
            "  tar c photos | bxor split - --name photos.tar"
        })
final class SplitCommand implements Job {
    @Parameters(paramLabel = "FILE", description = "The file, or - for stdin.")
    Path file;

    @Option(names = "--shares", paramLabel = "M", description = "Shares to write, 2 to 64. Default: 3.")
    int shares = 3;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Folder for the shares; repeat it to give each share its own. Default: the current folder.")
    List<Path> folders = new ArrayList<>();

    @Option(names = "--name", paramLabel = "NAME", description = "Name to store. Default: the file's name, or stdin.")
    @Nullable
    String name;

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
        if (folders.stream().anyMatch(Terminal::isStandardStream)) {
            throw new IllegalArgumentException("shares cannot go to stdout; give --out a folder");
        }
        Splitter splitter = Splitter.of(Mode.PLAIN, shares, shares, seed).withKernel(kernel.kernel());
        String storedName = name != null ? name : Terminal.isStandardStream(file) ? "stdin" : FileNames.of(file);
        SplitResult result;
        try (ReadableByteChannel input = terminal.open(file);
                Progress progress = new Progress(terminal, Progress.sizeOf(file))) {
            result = splitter.withProgress(progress)
                    .splitToFiles(
                            input, storedName, folders.isEmpty() ? List.of(Path.of("")) : folders, force.ifExists());
        }
        List<String> files = result.files().stream().map(Path::toString).toList();
        if (json.wanted) {
            terminal.printJson(ShareView.fields(result.set())
                    .and("name", storedName)
                    .and("length", result.length())
                    .and("files", files)
                    .map());
        } else {
            terminal.print(files);
        }
        return Bxor.DONE;
    }
}
