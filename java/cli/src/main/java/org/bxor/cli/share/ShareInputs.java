package org.bxor.cli.share;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.bxor.cli.option.KernelOption;
import org.bxor.cli.terminal.Terminal;
import org.bxor.internal.io.SetAside;
import org.bxor.internal.io.Wildcards;
import org.bxor.share.Joiner;
import org.bxor.share.ShareSource;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** The arguments of the commands that read shares. */
final class ShareInputs {
    @Parameters(
            paramLabel = "SHARE",
            arity = "1..*",
            converter = PathOrPattern.class,
            description = "Shares in any order, folders that hold them, or - for one on stdin.")
    List<Path> paths = new ArrayList<>();

    @Mixin
    KernelOption kernel = new KernelOption();

    Joiner joiner(Terminal terminal) throws IOException {
        return configured(Joiner.of(sources(named(), terminal)), terminal);
    }

    /** Files that are named one by one are meant as one set. Folders may hold many. */
    List<Joiner> joinerOfEachSet(Terminal terminal) throws IOException {
        List<Path> named = named();
        List<Path> current = new ArrayList<>();
        for (Path path : named) {
            // A pattern such as s/* catches both, and the old file would fail every check for as long as it is kept.
            if (SetAside.isNamedSo(path) && named.stream().anyMatch(other -> SetAside.wasSetAsideFor(path, other))) {
                terminal.warn(path + " is passed over, since it was set aside; delete it once nobody needs it");
            } else {
                current.add(path);
            }
        }
        List<ShareSource> sources = sources(current, terminal);
        List<Joiner> sets =
                current.stream().anyMatch(Files::isDirectory) ? Joiner.ofEachSet(sources) : List.of(Joiner.of(sources));
        return sets.stream().map(joiner -> configured(joiner, terminal)).toList();
    }

    private List<Path> named() {
        return paths.stream()
                .flatMap(path -> Wildcards.expand(path).stream())
                .distinct()
                .toList();
    }

    private Joiner configured(Joiner joiner, Terminal terminal) {
        return joiner.withKernel(kernel.kernel())
                .withWriters(WriterThreads.POOL)
                .withNotices(terminal::warn);
    }

    private static List<ShareSource> sources(List<Path> named, Terminal terminal) throws IOException {
        List<ShareSource> sources = new ArrayList<>();
        for (Path path : named) {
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

    static final class PathOrPattern implements ITypeConverter<Path> {
        @Override
        public Path convert(String typed) {
            return Wildcards.toPath(typed);
        }
    }
}
