package org.bxor.cli.share;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import org.bxor.cli.option.KernelOption;
import org.bxor.cli.terminal.Terminal;
import org.bxor.share.Joiner;
import org.bxor.share.ShareSource;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The arguments of the commands that read shares. */
final class ShareInputs {
    @Parameters(
            paramLabel = "SHARE",
            arity = "1..*",
            description = "Shares in any order, folders that hold them, or - for one on stdin.")
    List<Path> paths = new ArrayList<>();

    @Mixin
    KernelOption kernel = new KernelOption();

    Joiner joiner(Terminal terminal) throws IOException {
        return configured(Joiner.of(sources(terminal)), terminal);
    }

    /** Files that are named one by one are meant as one set. Folders may hold many. */
    List<Joiner> joinerOfEachSet(Terminal terminal) throws IOException {
        return paths.stream().anyMatch(Files::isDirectory)
                ? Joiner.ofEachSet(sources(terminal)).stream()
                        .map(joiner -> configured(joiner, terminal))
                        .toList()
                : List.of(joiner(terminal));
    }

    private Joiner configured(Joiner joiner, Terminal terminal) {
        return joiner.withKernel(kernel.kernel())
                .withWriters(WriterThreads.POOL)
                .withNotices(terminal::warn);
    }

    private List<ShareSource> sources(Terminal terminal) throws IOException {
        List<ShareSource> sources = new ArrayList<>();
        for (Path path : new LinkedHashSet<>(paths)) {
            if (Terminal.isStandardStream(path)) {
                sources.add(ShareSource.of("stdin", terminal.stdin()));
            } else if (Files.isDirectory(path)) {
                sources.addAll(ShareSource.inFolder(path));
            } else {
                sources.add(ShareSource.of(path));
            }
        }
        return sources;
    }
}
