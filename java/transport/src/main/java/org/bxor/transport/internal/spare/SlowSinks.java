package org.bxor.transport.internal.spare;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.bxor.transport.internal.link.NodeSettings;

/**
 * Times how long each sink has kept another waiting, by being a whole window behind it. One that is cut off or lacks rank may do so
 * only for a while: what it misses after that is gone, since nodes keep one window. While all sinks are stuck, none holds up another.
 */
final class SlowSinks {
    /** Beats come five times a second. */
    private static final Duration LIVE_WITHIN = Duration.ofSeconds(1);

    /** Relays may take over a second to route round a loss that the plan allows for. */
    private static final Duration LEAST_PATIENCE = Duration.ofSeconds(3);

    private final TransferProgress progress;
    private final Duration timeout;
    private final Duration patience;
    private final long[] lastBlameless;

    SlowSinks(TransferProgress progress, NodeSettings settings) {
        this.progress = progress;
        timeout = settings.timeout();
        patience = Collections.min(List.of(timeout, Collections.max(List.of(settings.patience(), LEAST_PATIENCE))));
        lastBlameless = new long[progress.parties()];
        Arrays.fill(lastBlameless, System.nanoTime());
    }

    private IntStream runningSinks() {
        return IntStream.range(TransferProgress.SOURCE + 1, progress.parties())
                .filter(sink -> !progress.hasEnded(sink));
    }

    void tick() {
        long furthest = runningSinks()
                .filter(sink -> progress.silence(sink)
                        .filter(silence -> silence.compareTo(LIVE_WITHIN) < 0)
                        .isPresent())
                .mapToLong(progress::state)
                .max()
                .orElse(0);
        runningSinks()
                .filter(sink -> furthest - progress.state(sink) < Window.SIZE)
                .forEach(sink -> lastBlameless[sink] = System.nanoTime());
    }

    /** How long a sink may get no further, as things stand. */
    Duration longestStandstill(int sink) {
        return System.nanoTime() - lastBlameless[sink] > patience.toNanos() ? patience : timeout;
    }

    /** A sink that is heard of knows best whether it is starved or just slow. One that never was may still be started in time. */
    void giveUpSilentOnes() {
        runningSinks()
                .filter(sink -> progress.silence(sink)
                        .filter(silence -> silence.compareTo(longestStandstill(sink)) > 0)
                        .isPresent())
                .forEach(progress::giveUp);
    }
}
