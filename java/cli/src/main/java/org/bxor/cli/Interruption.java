package org.bxor.cli;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import org.bxor.cli.terminal.Job;
import org.bxor.cli.terminal.Signals;
import org.bxor.internal.io.PublishLock;

/**
 * Turns Ctrl-C and SIGTERM into an interrupt, so that the running job removes its unfinished files. The status of a
 * signal means that no output got its name: a job that is past that point ends with its own.
 */
final class Interruption {
    private static final int SECONDS_TO_CLEAN_UP = 3;

    private Interruption() {}

    static int cleanlyRun(IntSupplier job) {
        Thread worker = Thread.currentThread();
        CompletableFuture<Integer> status = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(worker, status)));
        try {
            status.complete(job.getAsInt());
        } finally {
            status.complete(Job.FAILED);
        }
        return status.join();
    }

    private static void stop(Thread worker, CompletableFuture<Integer> status) {
        boolean hasPublished = PublishLock.stop();
        if (!status.isDone() && !(hasPublished && endsSoon(status))) {
            worker.interrupt();
            var _ = endsSoon(status);
        }
        if (hasPublished && Signals.areBeingHandled()) {
            Runtime.getRuntime().halt(status.getNow(Job.FAILED));
        }
    }

    private static boolean endsSoon(CompletableFuture<Integer> status) {
        return status.thenApply(_ -> true)
                .completeOnTimeout(false, SECONDS_TO_CLEAN_UP, TimeUnit.SECONDS)
                .join();
    }
}
