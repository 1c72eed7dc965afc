package org.bxor.share;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.bxor.Kernel;
import org.bxor.internal.io.PendingFiles;
import org.bxor.internal.share.format.ShareFiles;
import org.bxor.internal.share.recovery.ShareInput;
import org.bxor.internal.share.recovery.ShareScan;
import org.bxor.internal.share.repair.Replacement;
import org.bxor.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/** The options that splitting and joining share. */
record ShareSettings(
        @Nullable Kernel forcedKernel,
        LongConsumer progress,
        @Nullable Executor writers,
        Consumer<String> notices) {
    static final ShareSettings DEFAULT = new ShareSettings(
            null,
            _ -> {},
            null,
            notice -> System.getLogger("org.bxor").log(System.Logger.Level.WARNING, Printable.of(notice)));

    ShareSettings withKernel(Kernel kernel) {
        return new ShareSettings(kernel.require(), progress, writers, notices);
    }

    ShareSettings withProgress(LongConsumer progress) {
        return new ShareSettings(forcedKernel, requireNonNull(progress), writers, notices);
    }

    ShareSettings withWriters(Executor executor) {
        return new ShareSettings(forcedKernel, progress, requireNonNull(executor), notices);
    }

    ShareSettings withNotices(Consumer<String> notices) {
        return new ShareSettings(forcedKernel, progress, writers, requireNonNull(notices));
    }

    /** Gives outputs their names, and tells of the old files that make way for them. */
    void commit(PendingFiles pending, List<Path> setAside) throws IOException {
        Map<Path, Path> keptAs = new LinkedHashMap<>();
        setAside.forEach(file -> keptAs.put(file, ShareFiles.setAsideName(file)));
        keptAs.forEach(pending::keepOld);
        pending.commit();
        keptAs.forEach((file, name) -> notices.accept(Replacement.notice(file, name)));
    }

    Kernel kernel() {
        return forcedKernel == null ? Kernel.fastest() : forcedKernel;
    }

    /** The caller closes it. */
    ShareScan scan(List<ShareInput> sources) throws IOException {
        ShareScan scan = new ShareScan(this::kernel, progress, ShareException::new);
        try {
            scan.open(sources, writers != null);
            return scan;
        } catch (IOException | RuntimeException e) {
            scan.close();
            throw e;
        }
    }
}
