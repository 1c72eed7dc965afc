package org.bxor.transport.internal.link;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.bxor.Kernel;
import org.bxor.Mode;
import org.jspecify.annotations.Nullable;

/** The options that a node and a multicast share. */
public record Settings(
        @Nullable Kernel forcedKernel,
        Duration timeout,
        LongConsumer progress,
        Consumer<String> notices,
        Consumer<Mode> modeCheck) {
    public static final Settings DEFAULT = new Settings(null, Duration.ofSeconds(30), _ -> {}, _ -> {}, _ -> {});

    public Settings withKernel(Kernel kernel) {
        return new Settings(kernel.require(), timeout, progress, notices, modeCheck);
    }

    public Settings withTimeout(Duration timeout) {
        if (timeout.toSeconds() < 1 || timeout.toDays() > 365) {
            throw new IllegalArgumentException("a timeout is from a second to a year");
        }
        return new Settings(forcedKernel, timeout, progress, notices, modeCheck);
    }

    public Settings withProgress(LongConsumer progress) {
        return new Settings(forcedKernel, timeout, requireNonNull(progress), notices, modeCheck);
    }

    public Settings withNotices(Consumer<String> notices) {
        return new Settings(forcedKernel, timeout, progress, requireNonNull(notices), modeCheck);
    }

    public Settings withModeCheck(Consumer<Mode> modeCheck) {
        return new Settings(forcedKernel, timeout, progress, notices, requireNonNull(modeCheck));
    }

    public Kernel kernel() {
        return forcedKernel == null ? Kernel.fastest() : forcedKernel;
    }

    /** How long a connection may be silent, or a handshake or a goodbye take. */
    public Duration patience() {
        return Duration.ofMillis(Math.min(10_000, timeout.toMillis() / 3));
    }
}
