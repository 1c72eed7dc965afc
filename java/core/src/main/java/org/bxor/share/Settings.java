package org.bxor.share;

import static java.util.Objects.requireNonNull;

import java.util.function.LongConsumer;
import org.bxor.Kernel;
import org.jspecify.annotations.Nullable;

/** The options that splitting and joining share. */
record Settings(@Nullable Kernel forcedKernel, LongConsumer progress) {
    static final Settings DEFAULT = new Settings(null, _ -> {});

    Settings withKernel(Kernel kernel) {
        return new Settings(kernel.require(), progress);
    }

    Settings withProgress(LongConsumer progress) {
        return new Settings(forcedKernel, requireNonNull(progress));
    }

    Kernel kernel() {
        return forcedKernel == null ? Kernel.fastest() : forcedKernel;
    }
}
