package org.bxor.cli.contest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.InterruptedIOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.lang.management.ManagementFactory;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.bxor.internal.background.Daemons;
import org.bxor.internal.text.Printable;

/**
 * A contender in a JVM of its own. So it has its own JIT profile and its own flags, and if it crashes or hangs, the others go on. After a
 * {@link ContenderFailure} it has ended. Not thread-safe.
 */
public final class ContenderProcess implements AutoCloseable {
    static final String DONE = "+";
    static final String FAILED = "-";

    private static final String ENDED = "!";
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final Duration TO_LOAD = Duration.ofSeconds(60);

    /** A kernel that makes fewer multiplications a second is taken to hang. */
    private static final long SLOWEST = 5_000_000;

    /** What is timed. */
    public enum Work {
        ENCODE,
        DECODE,
        COPY
    }

    private final Entrant entrant;
    private final Path folder;
    private final Process process;
    private final Writer requests;
    private final BlockingQueue<String> answers = new LinkedBlockingQueue<>();
    private final Thread cleanUp = new Thread(this::end);
    private volatile String lastWords = "";
    private Duration patience = PATIENCE;

    /** Starts it, and does not wait. */
    public ContenderProcess(Entrant entrant) throws IOException {
        this.entrant = entrant;
        folder = Files.createTempDirectory("bxor-bench");
        String mark = UUID.randomUUID().toString();
        ProcessBuilder builder = new ProcessBuilder(command(mark)).redirectErrorStream(true);
        // Their flags are among ours already.
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        process = builder.start();
        requests = new OutputStreamWriter(process.getOutputStream(), UTF_8);
        Runtime.getRuntime().addShutdownHook(cleanUp);
        new Daemons("bxor-answers").newThread(() -> listen(mark)).start();
    }

    private List<String> command(String mark) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "-XX:MaxDirectMemorySize=1t"));
        if (ModuleLayer.boot().findModule("java.management").isPresent()) {
            // Without those that would claim the same port twice.
            ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
                    .filter(flag -> !flag.matches("-agentlib:jdwp.*|-Dcom.sun.management.*"))
                    .forEach(command::add);
        }
        entrant.properties().forEach((name, value) -> command.add("-D" + name + "=" + value));
        if (entrant.mayUseVectors()
                && ModuleFinder.ofSystem().find(Entrant.VECTORS).isPresent()) {
            command.add("--add-modules=" + Entrant.VECTORS);
        }
        Path file = entrant.file();
        command.addAll(List.of(
                "-XX:-CreateCoredumpOnCrash",
                "-XX:ErrorFile=" + folder.resolve("crash.log"),
                "-cp",
                System.getProperty("java.class.path"),
                ContenderMain.class.getName(),
                mark,
                folder.toString(),
                file == null ? entrant.toString() : file.toAbsolutePath().toString()));
        return command;
    }

    /** Reads by the character, since a kernel may print without end and without a line's end. */
    private void listen(String mark) {
        StringBuilder line = new StringBuilder();
        try (BufferedReader output = new BufferedReader(new InputStreamReader(process.getInputStream(), UTF_8))) {
            for (int next = output.read(); next >= 0; next = output.read()) {
                if (next != '\n') {
                    line.append((char) next).setLength(Math.min(line.length(), 1000));
                    continue;
                }
                String text = line.toString().strip();
                line.setLength(0);
                if (text.startsWith(mark)) {
                    answers.add(text.substring(mark.length()));
                    lastWords = "";
                } else if (!text.isEmpty() && !lastWords.startsWith("#  ")) {
                    // Of a JVM's crash report, the first line that is set in names the signal.
                    lastWords = text;
                }
            }
        } catch (IOException closed) {
            lastWords = String.valueOf(closed.getMessage());
        }
        answers.add(ENDED);
    }

    public Entrant entrant() {
        return entrant;
    }

    /** Waits until it has loaded, and returns what it is. */
    public String detail() {
        return await(TO_LOAD);
    }

    /** Checks it on a shape, and returns the work that it takes. That is none if it declines. */
    public List<Work> prepare(Shape shape) {
        long products = shape.footprint() * shape.count() * shape.threads() + shape.workingSet();
        patience = PATIENCE.plusSeconds(products / SLOWEST);
        return Stream.of(ask("prepare " + shape.toLine(), Duration.ZERO).split(" ", 0))
                .filter(word -> !word.isEmpty())
                .map(Work::valueOf)
                .toList();
    }

    /** Returns the time that its speed took to settle, if it has. */
    public Optional<Duration> warm(Work work, Duration allowed) {
        long nanos = Long.parseLong(ask("warm " + work + " " + allowed.toNanos(), allowed));
        return nanos < 0 ? Optional.empty() : Optional.of(Duration.ofNanos(nanos));
    }

    /** Returns source bytes a second. */
    public double turn(Work work, Duration length) {
        return Double.parseDouble(ask("turn " + work + " " + length.toNanos(), length));
    }

    /** Checks its outputs once more, frees the shape, and returns any note on what ran. */
    public String finish() {
        return ask("finish", Duration.ZERO);
    }

    private String ask(String request, Duration expected) {
        try {
            requests.write(request + "\n");
            requests.flush();
        } catch (IOException hasEnded) {
            // Its output says why.
            process.toHandle().destroyForcibly();
        }
        return await(patience.plus(expected));
    }

    private String await(Duration allowed) {
        try {
            // Ours are slow under emulation, but do not hang.
            String answer =
                    entrant.file() == null ? answers.take() : answers.poll(allowed.toNanos(), TimeUnit.NANOSECONDS);
            if (answer != null && answer.startsWith(DONE)) {
                return answer.substring(1);
            }
            String cause = answer == null
                    ? "it hangs: it has not returned in " + allowed.toSeconds() + " s"
                    : answer.equals(ENDED) ? whyEnded() : answer.substring(1);
            close();
            throw new ContenderFailure(cause);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UncheckedIOException(new InterruptedIOException("the bench was interrupted"));
        }
    }

    private String whyEnded() throws InterruptedException {
        if (!process.waitFor(5, TimeUnit.SECONDS)) {
            return "it has closed its output";
        }
        Matcher signal = Pattern.compile("^#  (SIG\\w+|EXCEPTION_\\w+)").matcher(lastWords);
        return signal.find()
                ? "it crashes with " + signal.group(1)
                : "it crashes or exits, with status " + process.exitValue()
                        + (lastWords.isEmpty() ? "" : ", after printing " + Printable.quoted(lastWords));
    }

    private void end() {
        process.toHandle().destroyForcibly();
        process.onExit().join();
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        } catch (IOException | UncheckedIOException goneAlready) {
            // Only an empty temporary folder is at stake.
        }
    }

    @Override
    public void close() {
        end();
        try {
            Runtime.getRuntime().removeShutdownHook(cleanUp);
        } catch (IllegalStateException isStopping) {
            // The hook then does the same again.
        }
    }
}
