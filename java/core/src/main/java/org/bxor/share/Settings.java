package org.bxor.share;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.function.LongConsumer;
import org.bxor.Kernel;
import org.bxor.internal.share.recovery.ShareInput;
import org.bxor.internal.share.recovery.ShareScan;
import org.jspecify.annotations.Nullable;

/** The options that splitting and joining share. */
record Settings(
        @Nullable Kernel forcedKernel,
        LongConsumer progress,
        @Nullable Executor writers) {
    static final Settings DEFAULT = new Settings(null, _ -> {}, null);

    Settings withKernel(Kernel kernel) {
        return new Settings(kernel.require(), progress, writers);
    }

    Settings withProgress(LongConsumer progress) {
        return new Settings(forcedKernel, requireNonNull(progress), writers);
    }

    Settings withWriters(Executor executor) {
        return new Settings(forcedKernel, progress, requireNonNull(executor));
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
