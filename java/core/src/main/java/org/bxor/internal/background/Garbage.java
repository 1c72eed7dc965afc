package org.bxor.internal.background;

import java.lang.management.ManagementFactory;

/** Counts what this thread allocates. Unlike a time, that tells on any CPU whether C2 has compiled some code well. */
public final class Garbage {
    private static final boolean HAS_MANAGEMENT = hasManagement();

    private Garbage() {}

    private static boolean hasManagement() {
        try {
            Garbage.class
                    .getModule()
                    .addReads(Class.forName(
                                    "com.sun.management.ThreadMXBean", false, ClassLoader.getPlatformClassLoader())
                            .getModule());
            return true;
        } catch (ClassNotFoundException absent) {
            return false;
        }
    }

    /** The bytes so far, or -1 if this JVM does not count them. */
    public static long ofThisThread() {
        return HAS_MANAGEMENT ? Counter.bytes() : -1;
    }

    /** Apart, so that the management classes load only where their module is present. */
    private static final class Counter {
        private static final Object THREADS = ManagementFactory.getThreadMXBean();

        static long bytes() {
            return THREADS instanceof com.sun.management.ThreadMXBean threads
                            && threads.isThreadAllocatedMemorySupported()
                    ? threads.getCurrentThreadAllocatedBytes()
                    : -1;
        }
    }
}
