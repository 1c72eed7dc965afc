package org.bxor.internal.kernel.vector;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.bxor.internal.background.Tuner;

/** Runs vector code on the tuner until C2 has compiled it. Before that it boxes every vector, and is a hundred times slower. */
abstract class JitWarmUp implements Tuner.Job {
    private static final Duration PATIENCE = Duration.ofSeconds(20);

    private final AtomicBoolean requested = new AtomicBoolean();
    private volatile boolean isFast;
    private boolean ended;
    private boolean hasBegun;
    private long begun;
    private long nextRound;

    /** Runs the code a little on scratch buffers, in every way that callers will, and tells whether it was fast. */
    abstract boolean isFastAfterARound();

    /** Drops what the rounds needed. */
    void end() {}

    final boolean isFast() {
        return isFast;
    }

    /** Asks the tuner to warm this, unless it has been asked already. */
    final void request() {
        if (!requested.get() && requested.compareAndSet(false, true) && !Tuner.offer(this)) {
            requested.set(false);
        }
    }

    @Override
    public final synchronized boolean step() {
        long start = System.nanoTime();
        if (!hasBegun) {
            hasBegun = true;
            begun = start;
            nextRound = start;
            ended = JitWatch.willNeverCompile();
        }
        if (ended || start - nextRound < 0) {
            return ended;
        }
        // Set back below, unless the round fails.
        ended = true;
        isFast = isFastAfterARound();
        long now = System.nanoTime();
        if (isFast) {
            JitWatch.compiled();
        } else if (now - begun > PATIENCE.toNanos()) {
            JitWatch.timedOut(PATIENCE);
        } else {
            ended = false;
            // It leaves the cores to callers and to C2, and the more so the longer it takes.
            nextRound = now + (now - start) * Math.min(10, 2 + (now - begun) / 500_000_000);
        }
        if (ended) {
            end();
        }
        return ended;
    }

    /** The time to copy a sixth of an array. A copy needs no warming, so it is a yardstick on any CPU. */
    static long timeOfCopy(byte[] sixRuns) {
        long best = Long.MAX_VALUE;
        for (int trial = 0; trial < 4; trial++) {
            long start = System.nanoTime();
            System.arraycopy(sixRuns, 0, sixRuns, sixRuns.length / 2, sixRuns.length / 2);
            best = Math.min(best, System.nanoTime() - start);
        }
        return Math.max(best / 3, 50);
    }
}
