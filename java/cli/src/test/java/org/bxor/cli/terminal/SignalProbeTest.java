package org.bxor.cli.terminal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.Semaphore;
import org.bxor.cli.Child;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;

@DisabledOnOs(OS.WINDOWS)
class SignalProbeTest {
    /** Is sent SIGTERM by its own child, and says whether the probe alone lets it know. */
    public static void main(String[] args) throws Exception {
        Semaphore told = new Semaphore(0);
        Runtime.getRuntime().addShutdownHook(new Thread(told::acquireUninterruptibly));
        new ProcessBuilder("sh", "-c", "kill -TERM " + ProcessHandle.current().pid())
                .start()
                .waitFor();
        System.out.print(SignalProbe.sendAndAwait() + " " + Signals.areBeingHandled());
        told.release();
    }

    @Test
    void aSignalThatWasSentBeforeTheProbeHasArrivedWithIt() throws Exception {
        assertThat(Child.finish(Child.java(
                                List.of("--enable-native-access=ALL-UNNAMED"), SignalProbeTest.class.getName()))
                        .out())
                .isEqualTo("true true");
    }
}
