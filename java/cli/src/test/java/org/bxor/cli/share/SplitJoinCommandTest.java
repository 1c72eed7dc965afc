package org.bxor.cli.share;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.bxor.Kernel;
import org.bxor.cli.Bxor;
import org.bxor.cli.Child;
import org.bxor.cli.Run;
import org.bxor.cli.terminal.ProgressLine;
import org.bxor.cli.terminal.Terminal;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SplitJoinCommandTest {
    private static final byte[] CONTENT = Run.randomBytes(300_000);

    @TempDir
    Path folder;

    private Path file;
    private Path shares;

    @BeforeEach
    void writeFile() throws IOException {
        file = Files.write(folder.resolve("data.bin"), CONTENT);
        shares = folder.resolve("new/shares");
    }

    private Path share(int number) {
        return shares.resolve("data.bin." + number + "of3.bxor");
    }

    @Test
    void renamedSharesJoinUnderTheStoredName() throws IOException {
        assertThat(Run.of("split", file, "--out", shares).succeeded().out().lines())
                .containsExactly(share(1).toString(), share(2).toString(), share(3).toString());
        Files.delete(file);
        Run.of("join", share(3), Files.move(share(1), folder.resolve("@renamed")), share(2), "--out", folder)
                .succeeded();
        assertThat(file).hasBinaryContent(CONTENT);
    }

    @Test
    void pipesWorkAtBothEnds() {
        Run.withInput(CONTENT, "split", "-", "--name", "data.bin", "--out", shares)
                .succeeded();
        assertThat(Run.of("join", share(1), share(2), share(3), "--out", "-")
                        .succeeded()
                        .stdout())
                .isEqualTo(ByteBuffer.wrap(CONTENT));
    }

    @Test
    void nothingIsOverwrittenWithoutForce() throws IOException {
        Files.createDirectories(shares);
        Files.writeString(share(3), "precious");
        Run.of("split", file, "--out", shares).failed(1, "3of3.bxor already exists", "--force");
        assertThat(Run.namesIn(shares)).hasSize(1);
        Run.of("split", file, "--out", shares, "--force").succeeded();
        assertThat(Run.namesIn(shares)).hasSize(4);
        assertThat(Path.of(share(3) + ".set-aside")).hasContent("precious");

        Files.writeString(file, "precious");
        Run.of("join", shares, "--out", file).failed(1, "already exists");
        Run.of("join", shares, "--out", share(1), "--force").failed(1, "is one of the shares");
        assertThat(file).hasContent("precious");
        Run.of("join", shares, "--out", file, "--force").succeeded();
        assertThat(file).hasBinaryContent(CONTENT);
    }

    @Test
    void aFailedJoinNamesTheCauseAndWritesNothing() throws IOException {
        Run.of("split", file, "--out", shares).succeeded();
        Path out = folder.resolve("out");
        Run.of("join", share(2), share(3), file, "absent", "--out", out)
                .failed(
                        1,
                        "shares 2, 3 of 3 are present, and 1 more is needed",
                        "data.bin: it is not a bxor share",
                        "absent: no such file");
        byte[] hurt = Files.readAllBytes(share(2));
        hurt[hurt.length - 100] ^= 1;
        Files.write(share(2), hurt);
        Run.of("join", shares, "--out", out).failed(1, "2of3.bxor: 1 block is damaged");
        assertThat(Run.namesIn(folder)).containsExactly("data.bin", "new");
    }

    @Test
    void unfitArgumentsAreRefused() {
        Run.of("split", folder, "--out", shares).failed(1, "is a folder");
        Run.of("split", file, "--out", file).failed(1, "is not a folder");
        Run.of("split", file, "--shares", 65).failed(2, "2 to 64");
        Run.of("split", "-", "--name", "../up", "--out", shares).failed(2, "without folders");
    }

    @Test
    void aChildWithASmallHeapIsSilentOnEveryKernel() throws Exception {
        for (Kernel kernel :
                Arrays.stream(Kernel.values()).filter(Kernel::isAvailable).toList()) {
            Child.finish(Child.bxor("split", file, "--out", shares, "--force", "--kernel", kernel))
                    .succeeded();
            Run join = Child.finish(Child.bxor("join", shares, "--out", "-", "--kernel", kernel))
                    .succeeded();
            assertThat(join.err()).isEmpty();
            assertThat(join.stdout()).isEqualTo(ByteBuffer.wrap(CONTENT));
        }
    }

    @Test
    void aForcedKernelThatIsAbsentFailsWithTheReason() throws Exception {
        Child.finish(Child.java(List.of(), Bxor.class.getName(), "split", file, "--out", shares, "--kernel", "vector"))
                .failed(1, "vector kernel is not available", "--add-modules");
    }

    @Test
    void progressIsDrawnOnlyForAPersonAndThenErased() throws InterruptedException {
        for (boolean interactive : new boolean[] {true, false}) {
            ByteArrayOutputStream err = new ByteArrayOutputStream();
            try (ProgressLine progress = new ProgressLine(
                    new Terminal(null, null, new PrintStream(err, true, UTF_8), interactive), 8_000_000)) {
                Thread.sleep(250);
                progress.accept(2_000_000);
            }
            assertThat(err.toString(UTF_8)).matches(interactive ? "\r.{3}25%  2.0 MB  .*/s\r.{3}" : "");
        }
    }
}
