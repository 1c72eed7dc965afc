package org.bxor.cli.share;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongPredicate;
import org.bxor.cli.Child;
import org.bxor.cli.Run;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OutputSafetyTest {
    private static final byte[] CONTENT = Run.randomBytes(900_000);

    @TempDir
    Path folder;

    private Path shares;

    @BeforeEach
    void split() {
        shares = folder.resolve("shares");
        Run.withInput(CONTENT, "split", "-", "--name", "data", "--out", shares).succeeded();
    }

    private static void signal(String name, Process process) throws Exception {
        Child.finish(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()))
                .succeeded();
    }

    private Process splitHalfOfAPipe() throws IOException {
        Process split = Child.bxor("split", "-", "--name", "data", "--out", shares, "--force")
                .directory(folder.toFile())
                .start();
        // A pipe holds little, so once this is written the child is reading.
        split.getOutputStream().write(CONTENT, 0, 450_000);
        split.getOutputStream().flush();
        return split;
    }

    private int joinedLength() {
        return Run.of("join", shares, "--out", "-").succeeded().stdout().remaining();
    }

    /** SIGTERM stands in for Ctrl-C, which a shell's background job ignores. Both take one way through the JVM. */
    @Test
    @DisabledOnOs(OS.WINDOWS)
    void anEndOfInputThatComesWithASignalReplacesNothing() throws Exception {
        for (int round = 0; round < 3; round++) {
            Process split = splitHalfOfAPipe();
            signal("STOP", split);
            split.getOutputStream().close();
            signal("TERM", split);
            signal("CONT", split);
            assertThat(split.waitFor()).isEqualTo(143);
            assertThat(joinedLength()).isEqualTo(CONTENT.length);
            assertThat(Run.namesIn(shares)).hasSize(3);
        }
    }

    /** The child is held after its outputs have their names: it cannot print them until its stdout is read. */
    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aSignalThatComesTooLateToStopTheOutputsDoesNotClaimTo() throws Exception {
        ProcessBuilder builder = Child.bxor("split", "-", "--name", "data", "--out", shares, "--force");
        builder.command().addAll(0, List.of("sh", "-c", "head -c 65536 /dev/zero; exec \"$@\"", "sh"));
        Process split = builder.start();
        split.getOutputStream().close();
        // Between setting the old share aside and naming the new one, the name is free, and its length reads as 0.
        LongPredicate isNew = length -> length > 0 && length <= 100_000;
        while (!isNew.test(shares.resolve("data.3of3.bxor").toFile().length()) && split.isAlive()) {
            Thread.sleep(10);
        }
        signal("TERM", split);
        Thread.sleep(300);
        assertThat(Child.finish(split).status()).isZero();
        assertThat(joinedLength()).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {".bash_profile", "--x"})
    void aStoredNameThatAShellWouldMistakeIsNotUsedUnasked(String name) throws Exception {
        Path odd = folder.resolve("odd");
        Run.withInput(CONTENT, "split", "-", "--name=" + name, "--out", odd).succeeded();
        Path home = Files.createDirectory(folder.resolve("home"));
        Child.finish(Child.bxor("join", odd).directory(home.toFile())).failed(1, name, "--out");
        assertThat(home).isEmptyDirectory();
        Run.of("join", odd, "--out", home).succeeded();
        assertThat(home.resolve(name)).hasBinaryContent(CONTENT);
    }

    @ParameterizedTest
    @CsvSource({"C.UTF-8, caf\\351", "C, caf\\303\\251"})
    @EnabledOnOs(value = OS.LINUX, disabledReason = "elsewhere, the encoding of names does not follow the locale")
    void aNameThatJavaCannotReachIsRefusedForThatReason(String locale, String bytes) throws Exception {
        ProcessBuilder builder = Child.bxor("split").directory(folder.toFile());
        builder.command()
                .addAll(
                        0,
                        List.of(
                                "sh",
                                "-c",
                                "name=$(printf \"$0\"); echo x >$name; \"$@\" $name; status=$?; rm $name; exit $status",
                                bytes));
        builder.environment().put("LC_ALL", locale);
        Child.finish(builder).failed(1, "Java cannot reach this name");
    }

    @Test
    void aSalvageListsItsLossesAndNeverReplacesAFileWithThem() throws IOException {
        Path share = shares.resolve("data.2of3.bxor");
        Run.of("join", shares, "--salvage", "--out", folder.resolve("old")).succeeded();
        byte[] hurt = Files.readAllBytes(share);
        hurt[100_000] ^= 1;
        Files.write(share, hurt);
        Run.of("join", shares, "--salvage", "--out", folder.resolve("old"), "--force")
                .failed(1, "not replaced by content with gaps");
        assertThat(folder.resolve("old")).hasBinaryContent(CONTENT);

        Run salvage = Run.of("join", shares, "--salvage", "--out", folder.resolve("new"), "--json");
        // A block of this set holds 6 packets of 32,704 bytes, less a tag of 16.
        salvage.failed(1, "lost bytes 196208-392415");
        assertThat(salvage.json().get("lost").toString()).isEqualTo("[{\"start\":196208,\"end\":392416}]");
        byte[] expected = CONTENT.clone();
        Arrays.fill(expected, 196_208, 392_416, (byte) 0);
        assertThat(folder.resolve("new")).hasBinaryContent(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-", "/dev/stdin"})
    @DisabledOnOs(OS.WINDOWS)
    void aClosedStdinReplacesNothing(String input) throws Exception {
        ProcessBuilder builder = Child.bxor("split", input, "--name", "data", "--out", shares, "--force");
        if (!OS.LINUX.isCurrentOs()) {
            // Without /proc the JVM cannot see it, and the launcher tells.
            builder.command().add(1, "-Dbxor.stdin.closed=true");
        }
        builder.command().addAll(0, List.of("sh", "-c", "exec \"$@\" <&-", "sh"));
        Child.finish(builder).failed(1, "stdin is closed");
        assertThat(joinedLength()).isEqualTo(CONTENT.length);
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aQuitSignalToThePipelineReplacesNothing() throws Exception {
        Process split = splitHalfOfAPipe();
        signal("QUIT", split);
        split.getOutputStream().close();
        assertThat(Child.finish(split).status()).isEqualTo(131);
        assertThat(joinedLength()).isEqualTo(CONTENT.length);
    }

    private static Run inShell(String script, Object... args) throws Exception {
        ProcessBuilder builder = Child.bxor(args);
        builder.command().addAll(0, List.of("sh", "-c", script, "sh"));
        return Child.finish(builder);
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aLinkToOurOwnStdoutOrStderrIsWrittenInto() throws Exception {
        Path file = folder.resolve("redirected");
        for (int descriptor = 1; descriptor <= 2; descriptor++) {
            Path link = Files.createSymbolicLink(folder.resolve("link" + descriptor), Path.of("/dev/fd/" + descriptor));
            inShell("exec \"$@\" " + descriptor + ">'" + file + "'", "join", shares, "--out", link, "--force")
                    .succeeded();
            assertThat(link).isSymbolicLink();
            assertThat(Arrays.mismatch(Files.readAllBytes(file), CONTENT)).isEqualTo(-1);
        }
        assertThat(Child.finish(Child.bxor("join", shares, "--out", folder.resolve("link1")))
                        .succeeded()
                        .stdout()
                        .mismatch(ByteBuffer.wrap(CONTENT)))
                .isEqualTo(-1);
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aPipeOrADeviceIsWrittenIntoButTakesNoShare() throws Exception {
        Path pipe = folder.resolve("pipe");
        Path copy = folder.resolve("copy");
        inShell(
                        "mkfifo '%1$s'; cat '%1$s' >'%2$s' & \"$@\" && wait".formatted(pipe, copy),
                        "join",
                        shares,
                        "--out",
                        pipe,
                        "--force")
                .succeeded();
        assertThat(Arrays.mismatch(Files.readAllBytes(copy), CONTENT)).isEqualTo(-1);
        assertThat(Files.isRegularFile(pipe)).isFalse();

        Path device = Files.createSymbolicLink(folder.resolve("x.1of3.bxor"), Path.of("/dev/null"));
        Run.of("join", shares, "--out", device, "--json").succeeded();
        Run.of("plan", Run.ROOT.resolve("examples/butterfly.dot"), "--out", device)
                .succeeded();
        Run.withInput(CONTENT, "split", "-", "--name", "x", "--out", folder, "--force")
                .failed(1, "not a regular file");
        assertThat(device).isSymbolicLink();
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aDescriptorThatIsOnlyOpenForReadingIsNotWritten() throws Exception {
        Path precious = Files.writeString(folder.resolve("precious"), "mine");
        inShell("exec \"$@\" 7<'" + precious + "'", "join", shares, "--out", "/dev/fd/7", "--force")
                .failed(1, "/dev/fd/7");
        assertThat(precious).hasContent("mine");
    }
}
