package org.bxor.benchmarks;

/** One measured operation, on buffers that were set up beforehand. */
interface Task {
    void run() throws Throwable;
}
