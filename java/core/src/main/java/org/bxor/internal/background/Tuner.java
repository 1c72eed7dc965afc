package org.bxor.internal.background;

import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The one background thread. It plans, generates and warms code, and warms the cipher, so that no caller waits for that. It is a daemon,
 * holds nothing of the thread that started it, and ends as soon as it has no work.
 */
public final class Tuner {
    /** Work in steps, between which other jobs get their turn. */
    public interface Job {
        /** Returns whether the job is done. */
        boolean step();
    }

    /** A job that is not done waits for the JIT, which needs the core more. */
    private static final long REST_NANOS = 2_000_000;

    private static final int MAX_WAITING = 64;
    private static final Queue<Job> JOBS = new ArrayDeque<>();
    private static boolean running;

    private Tuner() {}

    /** Returns false if too much is waiting already, or no thread can be started. */
    public static synchronized boolean offer(Job job) {
        if (JOBS.size() >= MAX_WAITING) {
            return false;
        }
        try {
            if (!running) {
                Thread thread = new Thread(null, Tuner::work, "bxor-tuner", 0, false);
                thread.setDaemon(true);
                thread.setContextClassLoader(null);
                thread.start();
                running = true;
            }
            return JOBS.add(job);
        } catch (OutOfMemoryError noThread) {
            return false;
        }
    }

    /** Does a job on the calling thread. An interrupt ends the wait early, and stays set. */
    public static void finish(Job job) {
        while (!step(job) && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(REST_NANOS);
        }
    }

    private static void work() {
        Job unfinished = null;
        try {
            for (Job job = next(null); job != null; job = next(unfinished)) {
                unfinished = step(job) ? null : job;
                if (unfinished != null) {
                    LockSupport.parkNanos(REST_NANOS);
                }
            }
        } catch (OutOfMemoryError evenWhileReportingOne) {
            abandon();
        }
    }

    private static synchronized @Nullable Job next(@Nullable Job unfinished) {
        if (unfinished != null) {
            JOBS.add(unfinished);
        }
        Job job = JOBS.poll();
        running = job != null;
        return job;
    }

    private static synchronized void abandon() {
        running = false;
    }

    /** Whatever goes wrong, callers stay on the code that they have, which gives the same bytes. */
    private static boolean step(Job job) {
        try {
            return job.step();
        } catch (RuntimeException | Error e) {
            if (!isUnloaded()) {
                System.getLogger("org.bxor")
                        .log(System.Logger.Level.WARNING, "tuning failed, so some calls stay slower", e);
            }
            return true;
        }
    }

    /** A class loader that is closed under a job makes it fail in many ways, none of which is worth a warning. */
    private static boolean isUnloaded() {
        try {
            return Tuner.class.getResource("Tuner.class") == null;
        } catch (IllegalStateException closed) {
            return true;
        }
    }
}
