package org.bxor.transport;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.bxor.Kernel;
import org.jspecify.annotations.Nullable;

/** The options that a node and a multicast share. */
record Settings(@Nullable Kernel forcedKernel, Duration timeout, LongConsumer progress, Consumer<String> notices) {
    static final Settings DEFAULT = new Settings(null, Duration.ofSeconds(30), _ -> {}, _ -> {});

    Settings withKernel(Kernel kernel) {
        return new Settings(kernel.require(), timeout, progress, notices);
    }

    Settings withTimeout(Duration timeout) {
        if (timeout.toSeconds() < 1 || timeout.toDays() > 365) {
            throw new IllegalArgumentException("a timeout is from a second to a year");
        }
        return new Settings(forcedKernel, timeout, progress, notices);
    }

    Settings withProgress(LongConsumer progress) {
        return new Settings(forcedKernel, timeout, requireNonNull(progress), notices);
    }

    Settings withNotices(Consumer<String> notices) {
        return new Settings(forcedKernel, timeout, progress, requireNonNull(notices));
    }

    Kernel kernel() {
        return forcedKernel == null ? Kernel.fastest() : forcedKernel;
    }
}
