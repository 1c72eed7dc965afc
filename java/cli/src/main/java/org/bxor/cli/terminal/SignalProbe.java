package org.bxor.cli.terminal;

import java.io.IOException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/**
 * Where there is no {@code /proc} to look at, this sends the process a harmless signal, and waits until that reaches Java. The system and
 * the JVM both take signals in the order of their numbers, so one that ends the process, and was sent earlier, has arrived by then.
 */
final class SignalProbe {
    private static final int PATIENCE_SECONDS = 5;

    private SignalProbe() {}

    /** Returns false if that cannot be done here, as on Windows. */
    static boolean sendAndAwait() throws InterruptedException {
        Semaphore arrived = new Semaphore(0);
        try {
            // By reflection, since the compiler's warning about this class cannot be turned off.
            Class<?> signal = Class.forName("sun.misc.Signal");
            Class<?> handler = Class.forName("sun.misc.SignalHandler");
            MethodHandle release = MethodHandles.lookup().bind(arrived, "release", MethodType.methodType(void.class));
            signal.getMethod("handle", signal, handler)
                    .invoke(
                            null,
                            signal.getConstructor(String.class).newInstance("WINCH"),
                            MethodHandleProxies.asInterfaceInstance(
                                    handler, MethodHandles.dropArguments(release, 0, signal)));
            String kill = "kill -s WINCH " + ProcessHandle.current().pid();
            if (new ProcessBuilder("/bin/sh", "-c", kill).start().waitFor() != 0) {
                return false;
            }
        } catch (ReflectiveOperationException | IOException unsupported) {
            return false;
        }
        return arrived.tryAcquire(PATIENCE_SECONDS, TimeUnit.SECONDS);
    }
}
