package org.bxor.share;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.WritableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.bxor.IfExists;
import org.bxor.Kernel;
import org.bxor.internal.io.PendingFiles;
import org.bxor.internal.io.Transfers;

/**
 * Reads shares, given in any order and under any names, in bounded memory. At each position it uses any good blocks,
 * so damage stays local. It never mixes sets. Immutable; each {@code with} method returns a changed copy.
 */
public final class Joiner {
    private static final int MAX_SOURCES = 512;

    private final List<ShareSource> sources;
    private final Settings settings;

    private Joiner(List<ShareSource> sources, Settings settings) {
        this.sources = sources;
        this.settings = settings;
    }

    /**
     * Returns a joiner of the given shares. Nothing is read yet.
     *
     * @throws IllegalArgumentException unless there are 1 to 512 sources
     */
    public static Joiner of(List<ShareSource> sources) {
        if (sources.isEmpty() || sources.size() > MAX_SOURCES) {
            throw new IllegalArgumentException("give 1 to " + MAX_SOURCES + " shares at a time, not " + sources.size());
        }
        return new Joiner(List.copyOf(sources), Settings.DEFAULT);
    }

    /**
     * Names the kernel.
     *
     * @throws org.bxor.KernelUnavailableException if it does not work in this JVM
     */
    public Joiner withKernel(Kernel kernel) {
        return new Joiner(sources, settings.withKernel(kernel));
    }

    /** Has the count of content bytes done so far reported now and then, on the calling thread. */
    public Joiner withProgress(LongConsumer progress) {
        return new Joiner(sources, settings.withProgress(progress));
    }

    /**
     * Writes the content to a channel, which stays open. Every byte is checked before it is written, so after a
     * failure the channel has had a true prefix of the content.
     *
     * @throws ShareException if the shares cannot bring the content back
     */
    public ShareReport join(WritableByteChannel output) throws IOException {
        try (Scan scan = new Scan(sources, settings)) {
            scan.next(false);
            return copy(scan, output);
        }
    }

    /**
     * Writes the content to a file that only its owner can read. It appears only when complete and synced.
     *
     * @throws ShareException if the shares cannot bring the content back
     */
    public ShareReport joinToFile(Path file, IfExists ifExists) throws IOException {
        return joinToFile(_ -> file, ifExists);
    }

    /** As {@link #joinToFile(Path, IfExists)}, directly in a folder, under the name that the report gives. */
    public ShareReport joinToFolder(Path folder, IfExists ifExists) throws IOException {
        return joinToFile(folder::resolve, ifExists);
    }

    private ShareReport joinToFile(Function<String, Path> targetOfName, IfExists ifExists) throws IOException {
        try (Scan scan = new Scan(sources, settings);
                PendingFiles pending = new PendingFiles(ifExists)) {
            scan.next(false);
            Path target = targetOfName.apply(requireNonNull(scan.report().name()));
            for (ShareSource source : sources) {
                if (source.isAt(target)) {
                    throw new FileSystemException(target.toString(), null, "is one of the shares; name another output");
                }
            }
            ShareReport report = copy(scan, pending.add(target));
            pending.commit();
            return report;
        }
    }

    private static ShareReport copy(Scan scan, WritableByteChannel output) throws IOException {
        while (!scan.isComplete()) {
            Block block = scan.next(false);
            Transfers.drain(output, scan.decoder().content(), block.length());
        }
        return scan.report();
    }
}
