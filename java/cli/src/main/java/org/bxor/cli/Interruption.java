package org.bxor.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import org.bxor.cli.terminal.Job;
import org.bxor.cli.terminal.Signals;
import org.bxor.cli.terminal.Terminal;
import org.bxor.internal.io.IoErrors;
import org.bxor.internal.io.StopGate;

/**
 * Turns Ctrl-C and SIGTERM into an interrupt, so that the running job removes its unfinished files. The status of a
 * signal means that no output got its name: a job that is past that point ends with its own.
 */
final class Interruption {
    private static final int SECONDS_TO_END = 3;

    private Interruption() {}

    static int runWithCleanup(Terminal terminal, IntSupplier job) {
        Thread worker = Thread.currentThread();
        CompletableFuture<Integer> status = new CompletableFuture<>();
        try {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(terminal, worker, status)));
        } catch (IllegalStateException alreadyStopping) {
            return Job.FAILED;
        }
        try {
            status.complete(job.getAsInt());
        } finally {
            status.complete(Job.FAILED);
        }
        return status.join();
    }

    private static void stop(Terminal terminal, Thread worker, CompletableFuture<Integer> status) {
        boolean hasRenamed = StopGate.stop();
        if (hasRenamed) {
            if (!endsSoon(status)) {
                terminal.warn("the outputs have their names already, so this command is finishing");
            }
            status.join();
        } else if (!status.isDone()) {
            worker.interrupt();
            if (!endsSoon(status) && !StopGate.unfinishedFiles().isEmpty()) {
                terminal.warn("still removing the unfinished files");
            }
        }
        // The job may be stuck on a pipe or a slow disk, and the JVM ends when this returns.
        for (Path file : StopGate.unfinishedFiles()) {
            try {
                StopGate.discard(file);
            } catch (IOException e) {
                terminal.warn(file + " is unfinished, and could not be removed: " + IoErrors.of(e));
            }
        }
        if (hasRenamed && Signals.areBeingHandled()) {
            Runtime.getRuntime().halt(status.join());
        }
    }

    private static boolean endsSoon(CompletableFuture<Integer> status) {
        return status.thenApply(unused -> true)
                .completeOnTimeout(false, SECONDS_TO_END, TimeUnit.SECONDS)
                .join();
    }
}
