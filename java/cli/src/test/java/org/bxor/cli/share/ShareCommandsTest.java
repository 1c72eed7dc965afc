package org.bxor.cli.share;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.as;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.bxor.cli.Child;
import org.bxor.cli.Run;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShareCommandsTest {
    private static final byte[] CONTENT = Run.randomBytes(900_000);

    @TempDir
    Path folder;

    private Path file;
    private Path shares;

    @BeforeEach
    void splitThreeOfFive() throws IOException {
        file = Files.write(folder.resolve("data"), CONTENT);
        shares = folder.resolve("shares");
        Run split = Run.of("split", file, "--shares", 5, "--need", 3, "--out", shares, "--json")
                .succeeded();
        assertThat(split.json().get("mode").getAsString()).isEqualTo("sealed");
        assertThat(split.err()).isEmpty();
    }

    private Path share(int number) {
        return shares.resolve("data." + number + "of5.bxor");
    }

    private byte[] damage(int number) throws IOException {
        byte[] original = Files.readAllBytes(share(number));
        byte[] hurt = original.clone();
        hurt[200_000] ^= 4;
        Files.write(share(number), hurt);
        return original;
    }

    @Test
    void verifySucceedsOnlyIfEveryShareIsIntactAndTheSetJoins() throws IOException {
        assertThat(Run.of("verify", share(1), share(4), share(5)).succeeded().out())
                .contains("share 4 of 5", "Can be joined: data, 900.0 kB, sealed");
        Run.of("verify", share(1), share(4)).failed(1, "1 more is needed");
        damage(2);
        Run verify = Run.of("verify", shares, "--json");
        verify.failed(1, "bxor repair");
        assertThat(verify.json().get("joinable").getAsBoolean()).isTrue();
        assertThat(verify.json().getAsJsonArray("inputs"))
                .extracting(input -> input.getAsJsonObject().get("state").getAsString())
                .containsExactly("intact", "damaged", "intact", "intact", "intact");
    }

    @Test
    void repairWritesTheMissingAndTheDamagedByteForByte() throws IOException {
        byte[] first = Files.readAllBytes(share(1));
        Files.delete(share(1));
        byte[] fourth = damage(4);
        Run.of("repair", shares).failed(1, "4of5.bxor already exists", "--force");
        assertThat(share(1)).doesNotExist();
        Run.of("repair", shares, "--out", folder.resolve("new"), "--json").succeeded();
        assertThat(Run.namesIn(folder.resolve("new"))).containsExactly("data.1of5.bxor", "data.4of5.bxor");
        Run.of("repair", shares, "--force").succeeded();
        assertThat(share(1)).hasBinaryContent(first);
        assertThat(share(4)).hasBinaryContent(fourth);
        assertThat(Run.of("repair", shares).succeeded().out()).isEmpty();
    }

    @Test
    void repairNeverReplacesAGoodShareThatHasTheWrongName() throws IOException {
        Files.move(share(2), share(1), StandardCopyOption.REPLACE_EXISTING);
        Run.of("repair", shares, "--force").failed(1, "holds a different share");
    }

    @Test
    void plainSaysInOneLineWhatItExposes() {
        assertThat(Run.of("split", file, "--plain", "--shares", 5, "--need", 3, "--out", folder)
                        .succeeded()
                        .err())
                .hasLineCount(1)
                .contains("takes 3 shares to expose", "not encryption");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void eachShareCanGoToItsOwnFolderUnderAChosenCipher() throws IOException {
        Run.of(
                        "split",
                        file,
                        "--shares",
                        2,
                        "--cipher",
                        "chacha20-poly1305",
                        "--out",
                        folder.resolve("a"),
                        "--out",
                        folder.resolve("b"))
                .succeeded();
        assertThat(Run.namesIn(folder.resolve("b"))).containsExactly("data.2of2.bxor");
        Run join = Run.of("join", folder.resolve("a"), folder.resolve("b"), "--out", folder.resolve("joined"), "--json")
                .succeeded();
        assertThat(join.json().get("cipher").getAsString()).isEqualTo("chacha20-poly1305");
        assertThat(Files.getPosixFilePermissions(folder.resolve("joined")))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
        Run.of("split", file, "--out", folder, "--out", shares).failed(2, "one for each of the 3");
    }

    @Test
    void controlCharactersInNamesNeverReachTheTerminal() {
        Path odd = folder.resolve("odd");
        Run split = Run.withInput(CONTENT, "split", "-", "--name", "a\u001b[2J\nb", "--out", odd, "--json")
                .succeeded();
        assertThat(split.json().get("name").getAsString()).isEqualTo("a\u001b[2J\nb");
        assertThat(split.out() + Run.of("verify", odd, "no\u001bsuch").out()).doesNotContain("\u001b");
        assertThat(Run.of("join", odd, "--out", odd).succeeded().out())
                .isEqualToIgnoringNewLines(odd.resolve("a_[2J_b").toString());
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSplitKilledInMidWriteLeavesTheOldSharesAlone(boolean forcibly) throws Exception {
        Process split = Child.bxor("split", "-", "--name", "data", "--shares", 5, "--out", shares, "--force")
                .start();
        // A pipe holds little, so once this is written the child has coded most of it.
        split.getOutputStream().write(CONTENT);
        split.getOutputStream().flush();
        assertThat(Run.namesIn(shares)).hasSize(10);
        assertThat(
                        forcibly
                                ? split.toHandle().destroyForcibly()
                                : split.toHandle().destroy())
                .isTrue();
        assertThat(split.waitFor()).isNotZero();
        // On Windows, Java can only end a process forcibly.
        assertThat(Run.namesIn(shares))
                .hasSize(forcibly || !split.supportsNormalTermination() ? 10 : 5)
                .filteredOn(name -> !name.endsWith(".partial"))
                .hasSize(5);
        assertThat(Run.of("join", shares, "--out", "-").succeeded().stdout()).isEqualTo(ByteBuffer.wrap(CONTENT));
    }

    @Test
    void aJoinKilledInMidWriteLeavesTheOldFileAlone() throws Exception {
        Path old =
                Files.writeString(Files.createDirectory(folder.resolve("out")).resolve("old"), "precious");
        Process join = Child.bxor("join", share(1), share(2), "-", "--out", old, "--force")
                .start();
        join.getOutputStream().write(Files.readAllBytes(share(3)), 0, 280_000);
        join.getOutputStream().flush();
        assertThat(Run.namesIn(old.getParent())).hasSize(2);
        join.toHandle().destroyForcibly();
        join.waitFor();
        assertThat(old).hasContent("precious");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aFullDiskLeavesNothingNewAndTheOldFileAlone() throws Exception {
        Path disk = Files.createDirectory(folder.resolve("disk"));
        List<String> onSmallDisk = List.of(
                "unshare",
                "-rm",
                "sh",
                "-c",
                "mount -t tmpfs -o size=256k none \"$0\" || exit; echo precious >\"$0/old\"; \"$@\"; status=$?; ls -A \"$0\"; cat \"$0/old\"; exit $status",
                disk.toString());
        assumeTrue(
                Child.canRun(
                        Stream.concat(onSmallDisk.stream(), Stream.of("true")).toList()),
                "mount namespaces are not allowed here");
        for (ProcessBuilder command : List.of(
                Child.bxor("split", file, "--out", disk),
                Child.bxor("join", shares, "--out", disk.resolve("old"), "--force"))) {
            command.command().addAll(0, onSmallDisk);
            Run run = Child.finish(command);
            run.failed(1, "cannot be written: No space left on device");
            assertThat(run.out()).isEqualTo("old\nprecious\n");
        }
    }

    @Test
    void aClosedPipeIsAPlainError() throws Exception {
        Process join = Child.bxor("join", shares, "--out", "-").start();
        join.getInputStream().close();
        assertThat(join.waitFor()).isEqualTo(1);
        assertThat(join.errorReader(UTF_8).lines())
                .singleElement(as(STRING))
                .matches(OS.WINDOWS.isCurrentOs() ? "bxor: .*[Pp]ipe.*" : "bxor: Broken pipe");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void repairFollowsLinksAndKeepsASealedNameHidden() throws IOException {
        byte[] original = damage(1);
        Path view = Files.createDirectory(folder.resolve("view"));
        for (int number = 1; number <= 4; number++) {
            Files.createSymbolicLink(view.resolve(number + ".bin"), share(number));
        }
        Run.of("repair", view, "--force").succeeded();
        assertThat(share(1)).hasBinaryContent(original);
        assertThat(Run.namesIn(view)).hasSize(5).noneMatch(name -> name.startsWith("data."));
        Run.of("repair", view, "/dev/null").failed(2, "regular files");
    }

    @Test
    void aSplitReplacesSharesThatAReaderHasOpen() throws IOException {
        byte[] old = Files.readAllBytes(share(2));
        try (InputStream reader = Files.newInputStream(share(2))) {
            Run.of("split", Files.writeString(file, "newer"), "--shares", 5, "--out", shares, "--force")
                    .succeeded();
            assertThat(reader).hasBinaryContent(old);
        }
        assertThat(Run.namesIn(shares)).hasSize(5);
        assertThat(Run.of("join", shares, "--out", "-").succeeded().out()).isEqualTo("newer");
    }

    @Test
    void aCompleteOlderSplitIsNotTakenForAnIncompleteNewOne() throws IOException {
        Files.writeString(file, "newer");
        assertThat(Run.of("split", file, "--out", shares).succeeded().err()).contains("earlier split", "of5.bxor");
        Files.delete(shares.resolve("data.2of3.bxor"));

        Run.of("join", shares, "--out", file, "--force").failed(1, "2 different splits");
        assertThat(file).hasContent("newer");
    }

    @Test
    void repairNeverReplacesAShareOfAnotherSetThatItWasNotGiven() throws IOException {
        Path other = folder.resolve("other");
        Run.of("split", file, "--shares", 5, "--need", 3, "--out", other).succeeded();
        byte[] stranger = Files.readAllBytes(other.resolve("data.1of5.bxor"));
        Files.write(share(1), stranger);

        Run.of("repair", share(2), share(3), share(4), "--force").failed(1, "holds a different share");
        assertThat(share(1)).hasBinaryContent(stranger);
    }

    @Test
    void anEmptiedDiskIsReportedAndStopsNeitherJoinNorRepair() throws IOException {
        Path a = folder.resolve("a");
        Path b = folder.resolve("b");
        Path c = folder.resolve("c");
        Run.of("split", file, "--need", 2, "--out", a, "--out", b, "--out", c).succeeded();
        Path lost = b.resolve("data.2of3.bxor");
        byte[] original = Files.readAllBytes(lost);
        Files.delete(lost);

        Run join = Run.of("join", a, b, c, "--out", "-").succeeded();
        assertThat(join.stdout().array()).isEqualTo(CONTENT);
        assertThat(join.err()).contains(b + ": ", "holds no shares");
        Run.of("verify", a, b, c).failed(1, "bxor repair");
        assertThat(Run.of("repair", a, b, c, "--out", a, "--out", b, "--out", c)
                        .succeeded()
                        .err())
                .doesNotContain("enough shares");
        assertThat(lost).hasBinaryContent(original);
        Path empty = Files.createDirectory(folder.resolve("empty"));
        Run.of("verify", a, b, c, empty).failed(1, empty + " was given too, and holds none of them");
        assertThat(Run.of("repair", a, c, "--out", a).succeeded().err())
                .contains(a.toRealPath() + " now holds enough shares");
    }

    @Test
    void aSlashAtTheEndOfOutAsksForAFolder() {
        Run.of("join", shares, "--out", folder + "/new/").succeeded();
        assertThat(folder.resolve("new/data")).hasBinaryContent(CONTENT);
        Run.of("secret", folder + "/secrets/").failed(2, "is a folder");
    }
}
