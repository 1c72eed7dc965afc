package org.bxor.cli.share;

import java.util.concurrent.Executor;
import java.util.concurrent.Executors;

/** The threads that write while a command reads and codes on. They start when needed, and never keep the process alive. */
final class WriterThreads {
    private static final int MOST = 4;

    /** Two at least, so that one slow disk does not hold up the writes to the others. */
    static final Executor POOL = Executors.newFixedThreadPool(
            Math.clamp(Runtime.getRuntime().availableProcessors(), 2, MOST),
            Thread.ofPlatform().daemon().name("bxor-writer").factory());

    private WriterThreads() {}
}
