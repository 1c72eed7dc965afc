package org.bxor.cli.terminal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.gson.GsonBuilder;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.bxor.internal.io.BlockingIo;
import org.bxor.internal.io.IoErrors;
import org.bxor.internal.io.UnchangedFileInput;
import org.bxor.internal.text.Printable;
import org.jspecify.annotations.Nullable;

/**
 * The standard streams. All text passes through here, so nothing from a file can steer the terminal.
 *
 * @param interactive whether a person is watching stderr
 */
public record Terminal(ReadableByteChannel in, WritableByteChannel out, PrintStream err, boolean interactive) {
    /** The argument that stands for stdin or stdout. */
    public static final String STANDARD_STREAM = "-";

    public static Terminal ofProcess() {
        // Java cannot ask about stderr alone, so the launcher does.
        boolean interactive = Boolean.getBoolean("bxor.terminal");
        return new Terminal(
                new FileInputStream(FileDescriptor.in).getChannel(), Stdout.open(), System.err, interactive);
    }

    public static boolean isStandardStream(@Nullable Path path) {
        return path != null && path.toString().equals(STANDARD_STREAM);
    }

    public static void checkIsFolderName(Path folder) {
        if (isStandardStream(folder)) {
            throw new IllegalArgumentException("this output cannot go to stdout; give --out a folder");
        }
    }

    /** Opens content in a file, or on stdin for "-". It fails at its end if what was read may not be the whole of it. */
    public ReadableByteChannel open(Path file) throws IOException {
        ReadableByteChannel channel = openUnchecked(file);
        Path watched = isStandardStream(file) ? Path.of("/dev/stdin") : file;
        if (!(channel instanceof FileChannel)) {
            return channel;
        }
        if (Files.isRegularFile(watched)) {
            return UnchangedFileInput.of(channel, watched);
        }
        Signals.watchForQuit();
        return new PipeInput(channel);
    }

    private ReadableByteChannel openUnchecked(Path file) throws IOException {
        if (isStandardStream(file)) {
            return stdin();
        }
        if (Set.of("/dev/stdin", "/dev/fd/0", "/proc/self/fd/0").contains(file.toString())) {
            checkStdinIsInherited();
        }
        return BlockingIo.openInput(file);
    }

    public ReadableByteChannel stdin() throws IOException {
        if (in instanceof FileChannel) {
            checkStdinIsInherited();
        }
        return in;
    }

    /**
     * If a process starts with stdin closed, the first file that the JVM keeps open takes its place: its own modules. Where the
     * system does not list a process's files, the launcher tells.
     */
    private static void checkStdinIsInherited() throws IOException {
        if (Boolean.getBoolean("bxor.stdin.closed") || descriptorsOfModules().equals(List.of("0"))) {
            throw new IOException("stdin is closed; pipe the input in, or name a file");
        }
    }

    private static List<String> descriptorsOfModules() {
        Path modules = Path.of(System.getProperty("java.home"), "lib", "modules");
        Path descriptors = Path.of("/proc/self/fd");
        return Stream.ofNullable(descriptors.toFile().list())
                .flatMap(Stream::of)
                .filter(number -> {
                    try {
                        return Files.isSameFile(descriptors.resolve(number), modules);
                    } catch (IOException closedMeanwhile) {
                        return false;
                    }
                })
                .toList();
    }

    public interface Parser<T> {
        T parse(InputStream input) throws IOException;
    }

    /** Parses a file, or stdin for "-", and puts its name before any complaint about its content. */
    public <T> T read(Path file, Parser<T> parser) throws IOException {
        InputStream input = Channels.newInputStream(openUnchecked(file));
        try (input) {
            return parser.parse(input);
        } catch (IOException e) {
            throw new IOException(file + ": " + IoErrors.of(e), e);
        }
    }

    public void print(String line) throws IOException {
        print(List.of(line));
    }

    public void print(List<String> lines) throws IOException {
        byte[] bytes = lines.stream()
                .map(line -> Printable.of(line) + "\n")
                .collect(joining())
                .getBytes(UTF_8);
        BlockingIo.drain(out, bytes, bytes.length);
    }

    /** Prints maps, lists, strings, numbers, booleans and nulls as one line of JSON. */
    public void printJson(Map<String, ?> value) throws IOException {
        print(new GsonBuilder().serializeNulls().disableHtmlEscaping().create().toJson(value));
    }

    public void warn(String message) {
        err.println("bxor: " + Printable.of(message));
    }
}
