package org.bxor.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Starts child JVMs on the tests' class path. */
public final class Child {
    static final String NATIVE_ACCESS = "--enable-native-access=ALL-UNNAMED";

    private Child() {}

    public static ProcessBuilder java(List<String> flags, String main, Object... args) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                // Under Wine, a JVM that must count them prints warnings.
                "-XX:ActiveProcessorCount=" + Runtime.getRuntime().availableProcessors(),
                "-Dslf4j.internal.verbosity=ERROR"));
        command.addAll(flags);
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main));
        Arrays.stream(args).map(String::valueOf).forEach(command::add);
        return new ProcessBuilder(command);
    }

    public static ProcessBuilder bxor(Object... args) {
        return java(
                List.of(NATIVE_ACCESS, "-Xmx64m", "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED"),
                Bxor.class.getName(),
                args);
    }

    public static Run finish(ProcessBuilder builder) throws IOException, InterruptedException {
        return finish(builder.start());
    }

    public static Run finish(Process process) throws InterruptedException {
        CompletableFuture<byte[]> out = drain(process.getInputStream());
        CompletableFuture<byte[]> err = drain(process.getErrorStream());
        try {
            assertThat(process.waitFor(120, TimeUnit.SECONDS))
                    .as("the child ends by itself")
                    .isTrue();
            return new Run(process.exitValue(), ByteBuffer.wrap(out.join()), new String(err.join(), UTF_8));
        } finally {
            process.destroyForcibly();
        }
    }

    private static CompletableFuture<byte[]> drain(InputStream stream) {
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        // Under Wine, a bare stream fails to ask a pipe for its length.
                        return new BufferedInputStream(stream).readAllBytes();
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                },
                task -> Thread.ofPlatform().daemon().start(task));
    }

    public static boolean canRun(List<String> command) throws InterruptedException {
        try {
            return finish(new ProcessBuilder(command)).status() == 0;
        } catch (IOException notInstalled) {
            return false;
        }
    }
}
