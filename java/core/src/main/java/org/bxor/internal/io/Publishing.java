package org.bxor.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;

/**
 * Lets a process that is told to stop say truly whether it has replaced anything. Outputs get their names under this
 * class's lock, so a stop comes wholly before that or wholly after.
 */
public final class Publishing {
    private static boolean stopped;
    private static boolean happened;

    private Publishing() {}

    /** Refuses every later output, and returns whether an earlier one may have been given its name. */
    public static synchronized boolean stop() {
        stopped = true;
        return happened;
    }

    static synchronized void run(Closeable renames) throws IOException {
        if (stopped || Thread.currentThread().isInterrupted()) {
            throw new InterruptedIOException("interrupted");
        }
        happened = true;
        renames.close();
    }
}
