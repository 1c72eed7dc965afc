package org.bxor.cli.terminal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds out whether the process has been told to stop, even if the JVM has not yet acted on that. */
public final class Signals {
    /** A shell signals the processes of a pipeline one after another, and ours may be the last. */
    private static final Duration GRACE = Duration.ofMillis(60);

    /** Where nothing shows a signal on its way. */
    private static final Duration GRACE_UNSEEN = Duration.ofMillis(500);

    private static final int MAX_LOOKS = 500;
    /** Java's threads always block this one. */
    private static final long QUIT = 1 << 2;
    /** The bits of SIGHUP, SIGINT, SIGQUIT and SIGTERM in the kernel's masks. */
    private static final long STOPPING = 1 | 1 << 1 | QUIT | 1 << 14;

    private static volatile String wakesBefore = "";

    private Signals() {}

    /** Whether the JVM has started its thread for a signal that ends it. That thread lives to the end. */
    public static boolean areBeingHandled() {
        return Thread.getAllStackTraces().keySet().stream()
                .anyMatch(thread -> thread.getName().matches("SIG(INT|TERM|HUP) handler"));
    }

    /**
     * Ctrl-\ ends the program that feeds a pipe, but HotSpot answers it with a list of its threads and goes on, and would take
     * what has come so far for the whole. Java has no API for this signal. Where it cannot be taken from the JVM, Linux still shows that
     * the JVM's dispatcher of signals has woken.
     */
    static void watchForQuit() {
        if (Runtime.version().feature() < 22 || !QuitSignal.restoreDefault()) {
            wakesBefore = wakesOfDispatcher();
        }
    }

    private static String wakesOfDispatcher() {
        try (Stream<Path> threads = Files.list(Path.of("/proc/self/task"))) {
            return threads.map(Signals::status)
                    .filter(status -> status.contains("Signal Dispatch"))
                    .flatMap(String::lines)
                    .filter(line -> line.startsWith("voluntary_ctxt_switches"))
                    .findFirst()
                    .orElse("");
        } catch (IOException | UncheckedIOException notLinux) {
            return "";
        }
    }

    /** Waits until any signal that was sent by now has reached Java, and tells whether there was one. */
    static boolean haveArrived() throws InterruptedException {
        Thread.sleep(GRACE.toMillis());
        if (!Files.isDirectory(Path.of("/proc/self/task")) && !SignalProbe.sendAndAwait()) {
            Thread.sleep(GRACE_UNSEEN.toMillis());
        }
        for (int look = 0; look < MAX_LOOKS && isPending(); look++) {
            Thread.sleep(10);
        }
        return areBeingHandled() || (!wakesBefore.isEmpty() && !wakesBefore.equals(wakesOfDispatcher()));
    }

    /**
     * A signal waits in the kernel, then runs a handler in C on some thread, which blocks it meanwhile, and then wakes the
     * JVM's dispatcher. On a busy machine each step can take any time. They are looked at in that order, so none is missed.
     */
    private static boolean isPending() {
        try (Stream<Path> listing = Files.list(Path.of("/proc/self/task"))) {
            List<Path> threads = listing.toList();
            return has(status(Path.of("/proc/self")), "ShdPnd", STOPPING)
                    || threads.stream()
                            .map(Signals::status)
                            .anyMatch(status -> has(status, "SigBlk", STOPPING & ~QUIT) && status.contains("State:\tR"))
                    || threads.stream()
                            .map(Signals::status)
                            .anyMatch(status -> status.contains("Signal Dispatch") && !status.contains("State:\tS"));
        } catch (IOException | UncheckedIOException notLinux) {
            return false;
        }
    }

    private static String status(Path task) {
        try {
            return Files.readString(task.resolve("status"), ISO_8859_1);
        } catch (IOException hasEnded) {
            return "";
        }
    }

    private static boolean has(String status, String mask, long signals) {
        Matcher bits =
                Pattern.compile(mask + ":\\s*\\p{XDigit}*(\\p{XDigit}{8})").matcher(status);
        return bits.find() && (Long.parseLong(bits.group(1), 16) & signals) != 0;
    }
}
