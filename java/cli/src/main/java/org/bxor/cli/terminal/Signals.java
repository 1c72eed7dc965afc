package org.bxor.cli.terminal;

import static java.lang.foreign.ValueLayout.ADDRESS;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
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
    /** The bits of SIGHUP, SIGINT and SIGTERM in the kernel's masks. */
    private static final long STOPPING = 1 | 1 << 1 | 1 << 14;

    private Signals() {}

    /** Whether the JVM has started its thread for a signal that ends it. That thread lives to the end. */
    public static boolean areBeingHandled() {
        return Thread.getAllStackTraces().keySet().stream()
                .anyMatch(thread -> thread.getName().matches("SIG(INT|TERM|HUP) handler"));
    }

    /**
     * Ctrl-\ ends the program that feeds a pipe, but HotSpot answers it with a list of its threads and goes on, and would take
     * what has come so far for the whole. Java has no API for this signal.
     */
    static void letQuitEndTheProcess() {
        int quit = 3;
        try {
            Linker linker = Linker.nativeLinker();
            MethodHandle signal = linker.downcallHandle(
                    linker.defaultLookup().findOrThrow("signal"), FunctionDescriptor.ofVoid(JAVA_INT, ADDRESS));
            if (File.separatorChar == '/') {
                signal.invokeExact(quit, MemorySegment.NULL);
            }
        } catch (Throwable noNativeAccess) {
            // The signal stays with the JVM.
        }
    }

    /** Waits until any signal that was sent by now has reached Java, and tells whether there was one. */
    static boolean haveCome() throws InterruptedException {
        Thread.sleep(GRACE);
        if (!Files.isDirectory(Path.of("/proc/self/task")) && !SignalProbe.goesRound()) {
            Thread.sleep(GRACE_UNSEEN);
        }
        for (int look = 0; look < MAX_LOOKS && isOnItsWay(); look++) {
            Thread.sleep(10);
        }
        return areBeingHandled();
    }

    /**
     * A signal waits in the kernel, then runs a handler in C on some thread, which blocks it meanwhile, and then wakes the
     * JVM's dispatcher. On a busy machine each step can take any time. They are looked at in that order, so none is missed.
     */
    private static boolean isOnItsWay() {
        try (Stream<Path> listing = Files.list(Path.of("/proc/self/task"))) {
            List<Path> threads = listing.toList();
            return has(status(Path.of("/proc/self")), "ShdPnd")
                    || threads.stream()
                            .map(Signals::status)
                            .anyMatch(status -> has(status, "SigBlk") && status.contains("State:\tR"))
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

    private static boolean has(String status, String mask) {
        Matcher bits =
                Pattern.compile(mask + ":\\s*\\p{XDigit}*(\\p{XDigit}{8})").matcher(status);
        return bits.find() && (Long.parseLong(bits.group(1), 16) & STOPPING) != 0;
    }
}
