package org.bxor.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/**
 * Lets a process that is told to stop say truly whether it has replaced anything: a stop comes wholly before the renames
 * of an output, or wholly after. Outputs share the lock, so that none waits for another's disk.
 */
public final class PublishLock {
    private static final ReadWriteLock LOCK = new ReentrantReadWriteLock();

    private static volatile boolean stopped;
    private static volatile boolean happened;

    private PublishLock() {}

    /** Refuses every later output, and returns whether an earlier one may have been given its name. */
    public static boolean stop() {
        LOCK.writeLock().lock();
        try {
            stopped = true;
            return happened;
        } finally {
            LOCK.writeLock().unlock();
        }
    }

    static void run(Closeable renames) throws IOException {
        LOCK.readLock().lock();
        try {
            if (stopped || Thread.currentThread().isInterrupted()) {
                throw new InterruptedIOException("interrupted");
            }
            happened = true;
            renames.close();
        } finally {
            LOCK.readLock().unlock();
        }
    }
}
