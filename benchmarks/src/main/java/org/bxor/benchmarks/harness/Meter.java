package org.bxor.benchmarks.harness;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;

/** Adds up the time and the garbage of the parts of a loop that are measured. */
public final class Meter {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    private long nanos;
    private long garbage;

    public void measure(Task task) throws Throwable {
        garbage -= THREADS.getCurrentThreadAllocatedBytes();
        nanos -= System.nanoTime();
        task.run();
        nanos += System.nanoTime();
        garbage += THREADS.getCurrentThreadAllocatedBytes();
    }

    public long nanos() {
        return nanos;
    }

    public long garbage() {
        return garbage;
    }
}
