package org.bxor.internal.engine;

import java.util.concurrent.atomic.AtomicLong;
import org.bxor.internal.background.Tuner;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.CodeGeneration;
import org.bxor.internal.kernel.Routine;

/**
 * Starts on the plain rows, which cost nothing up front. Once a matrix has done enough work to repay planning and
 * generating, the tuner does that, while callers go on as before.
 */
final class TieredRoutine {
    private static final long HOT_BYTES = 32 << 20;
    /** A short call counts as this much, so that a thousand calls of any size make a matrix hot. */
    private static final long BYTES_PER_CALL = HOT_BYTES / 1000;

    private final RoutineSource source;

    private final long bytes;
    private final CodeGeneration generating;
    private final AtomicLong bytesUntilHot = new AtomicLong(HOT_BYTES);
    private volatile Routine current;
    private volatile boolean hot;
    private boolean tuned;

    TieredRoutine(RoutineSource source, CodeGeneration generating) {
        this.source = source;
        this.generating = generating;
        bytes = source.bytes();
        current = source.first();
    }

    boolean isHot() {
        return hot;
    }

    /** Roughly the most memory that this and its code will hold. */
    long bytes() {
        return bytes;
    }

    void run(Object in, long inOffset, Object out, long outOffset, long length) {
        try {
            routineFor(length).run(in, inOffset, out, outOffset, length);
        } catch (OutOfMemoryError noScratch) {
            without(noScratch).run(in, inOffset, out, outOffset, length);
        }
    }

    void runInBulk(Object in, long inOffset, Object out, long outOffset, long length, long count) {
        try {
            routineFor(length * count).runInBulk(in, inOffset, out, outOffset, length, count);
        } catch (OutOfMemoryError noScratch) {
            without(noScratch).runInBulk(in, inOffset, out, outOffset, length, count);
        }
    }

    void run(Buffers buffers) {
        try {
            routineFor(buffers.length()).run(buffers);
        } catch (OutOfMemoryError noScratch) {
            without(noScratch).run(buffers);
        }
    }

    private Routine without(OutOfMemoryError noScratch) {
        Routine lastResort = source.withoutScratch();
        if (lastResort == null) {
            throw noScratch;
        }
        return lastResort;
    }

    Routine current() {
        return current;
    }

    void warmUp() {
        hot = true;
        Tuner.finish(new Tuning());
        current.warmUp();
    }

    private Routine routineFor(long length) {
        if (!hot) {
            count(Math.max(BYTES_PER_CALL, length * source.inputs()));
        }
        return current;
    }

    private void count(long done) {
        if (generating == CodeGeneration.ALWAYS) {
            Tuner.finish(new Tuning());
            hot = true;
            return;
        }
        long left = bytesUntilHot.getAndAdd(-done);
        if (left >= 0 && left < done) {
            if (Tuner.offer(new Tuning())) {
                hot = true;
            } else {
                bytesUntilHot.set(HOT_BYTES);
            }
        }
    }

    /** A class, since linking the first lambda of a JVM would hold a caller up. */
    private final class Tuning implements Tuner.Job {
        @Override
        public boolean step() {
            synchronized (TieredRoutine.this) {
                if (!tuned) {
                    tuned = true;
                    current = source.tuned(generating);
                }
            }
            return true;
        }
    }
}
