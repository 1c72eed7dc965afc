package org.bxor.cli;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;

/** Turns Ctrl-C and SIGTERM into an interrupt, so that the running job removes its unfinished files. */
final class Interruption {
    private static final int SECONDS_TO_CLEAN_UP = 3;

    private Interruption() {}

    static int cleanlyRun(IntSupplier job) {
        Thread worker = Thread.currentThread();
        CountDownLatch ended = new CountDownLatch(1);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            if (ended.getCount() > 0) {
                worker.interrupt();
                try {
                    ended.await(SECONDS_TO_CLEAN_UP, TimeUnit.SECONDS);
                } catch (InterruptedException e) {
                    Thread.currentThread().interrupt();
                }
            }
        }));
        try {
            return job.getAsInt();
        } finally {
            ended.countDown();
        }
    }
}
