package org.bxor.benchmarks.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.bxor.benchmarks.report.Figure;
import org.bxor.benchmarks.report.Section;

/** A folder on tmpfs in which shell commands are timed, and which goes when it is closed. */
public final class ScratchFolder implements AutoCloseable {
    private final Path folder = Files.createTempDirectory(Path.of("/dev/shm"), "bxor-benchmark");
    private final String bxor;

    public ScratchFolder(Section section) throws IOException, InterruptedException {
        bxor = section.bxor();
        run("\"$BXOR\" --version");
    }

    public Path resolve(String name) {
        return folder.resolve(name);
    }

    /** In the command, $BXOR is the launcher and $JAVA this JDK's java. */
    ProcessBuilder shell(String command) {
        ProcessBuilder builder =
                new ProcessBuilder("bash", "-eo", "pipefail", "-c", command).directory(folder.toFile());
        builder.environment().putAll(Map.of("BXOR", bxor, "JAVA", Processes.JAVA));
        return builder;
    }

    public String run(String command) throws IOException, InterruptedException {
        return Processes.output(shell(command));
    }

    /** A command to time, and an untimed one to run before it. */
    public record Timed(String before, String command) {}

    /** The median time of each command. They take turns, so that a slow spell of the machine falls on all alike. */
    public double[] seconds(int runs, Timed... commands) throws IOException, InterruptedException {
        double[][] seconds = new double[commands.length][runs];
        for (int round = 0; round < runs; round++) {
            for (int i = 0; i < commands.length; i++) {
                run(commands[i].before);
                long start = System.nanoTime();
                run(commands[i].command);
                seconds[i][round] = (System.nanoTime() - start) / 1e9;
            }
        }
        return Arrays.stream(seconds)
                .mapToDouble(times -> Figure.medianOf(times).mean())
                .toArray();
    }

    /** The peak resident memory of a command that the shell execs. */
    public double peakMebibytes(String command) throws IOException, InterruptedException {
        Process process = shell(command)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        double peak = 0;
        while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
            peak = Math.max(peak, Processes.mebibytes(String.valueOf(process.pid()), "VmHWM"));
        }
        if (process.exitValue() != 0) {
            throw new IOException(command + " failed");
        }
        return peak;
    }

    @Override
    public void close() throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(path);
            }
        }
    }
}
