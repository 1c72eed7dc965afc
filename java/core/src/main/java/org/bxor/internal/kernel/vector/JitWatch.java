package org.bxor.internal.kernel.vector;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.bxor.internal.background.Tuner;

/** Notices when the JIT is not going to make vector loops fast, so that nobody waits for it in vain, and says why. */
final class JitWatch {
    /** How long a caller waits for one loop. The tuner goes on with it after that. */
    private static final Duration CALLERS_PATIENCE = Duration.ofSeconds(8);

    private static final AtomicBoolean STALLED = new AtomicBoolean();

    private JitWatch() {}

    /** Warms a loop on the calling thread. Once one wait has been in vain, nobody waits until some loop is fast. */
    static void await(JitWarmUp loop) {
        long start = System.nanoTime();
        Tuner.finish(() -> {
            if (STALLED.get() || loop.step()) {
                return true;
            }
            if (System.nanoTime() - start > CALLERS_PATIENCE.toNanos()) {
                timedOut(CALLERS_PATIENCE);
            }
            return false;
        });
        if (STALLED.get()) {
            loop.request();
        }
    }

    /** Whether no wait can help. */
    static boolean willNeverCompile() {
        boolean disabled = VectorProbe.hasIntrinsicsDisabled();
        if (disabled) {
            stall("this JVM runs with -XX:-EnableVectorSupport");
        }
        return disabled;
    }

    static void compiled() {
        STALLED.set(false);
    }

    static void timedOut(Duration waited) {
        stall("the JIT has not made a vector loop fast in " + waited.toSeconds()
                + " s; the machine may be busy, the code cache full, or a compiler flag in the way");
    }

    private static void stall(String reason) {
        if (!STALLED.getAndSet(true)) {
            System.getLogger("org.bxor")
                    .log(System.Logger.Level.WARNING, "the Vector kernel runs plain Java loops, because " + reason);
        }
    }
}
