package org.bxor.cli.share;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.bxor.cli.Run;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RepairPlacesTest {
    private static final byte[] CONTENT = Run.randomBytes(200_000);

    @TempDir
    Path root;

    private Path a;
    private Path b;
    private Path c;
    private Path third;
    private byte[] original;

    @BeforeEach
    void splitOverThreeDisks() throws IOException {
        a = root.resolve("a");
        b = root.resolve("b");
        c = root.resolve("c");
        split("f");
        third = c.resolve("f.3of3.bxor");
        original = Files.readAllBytes(third);
    }

    private void split(String name) {
        Run.withInput(CONTENT, "split", "-", "--name", name, "--need", 2, "--out", a, "--out", b, "--out", c, "--force")
                .succeeded();
    }

    private void assertBackInOwnFolders() throws IOException {
        assertThat(third).hasBinaryContent(original);
        assertThat(Run.namesIn(a)).containsExactly("f.1of3.bxor");
        assertThat(Run.namesIn(b)).containsExactly("f.2of3.bxor");
    }

    @ParameterizedTest
    @ValueSource(strings = {"empty", "no bytes", "zeros", "noise", "other files"})
    void aShareGoesBackToItsDiskWhateverIsLeftThere(String left) throws IOException {
        for (List<Path> order : List.of(
                List.of(a, b, c),
                List.of(c, b, a),
                List.of(a.resolve("f.1of3.bxor"), b.resolve("f.2of3.bxor"), third))) {
            Files.delete(third);
            switch (left) {
                case "no bytes" -> Files.createFile(third);
                case "zeros" -> Files.write(third, new byte[original.length]);
                case "noise" -> Files.write(third, Run.randomBytes(5000));
                case "other files" -> Files.writeString(c.resolve("notes"), "mine");
                default -> {}
            }
            Run.of("repair", order.get(0), order.get(1), order.get(2), "--force")
                    .succeeded();
            assertBackInOwnFolders();
        }
    }

    @Test
    void aPatternThatMatchedNothingNamesItsFolder() throws IOException {
        Files.delete(third);
        for (String command : List.of("join", "repair", "verify")) {
            List<String> args = new ArrayList<>(List.of(command));
            Stream.of(a, b, c).forEach(disk -> args.add(disk + File.separator + "*.bxor"));
            args.addAll(command.equals("join") ? List.of("--out", "-") : List.of());
            Run.of(args.toArray()).succeeded();
        }
        assertBackInOwnFolders();
    }

    @Test
    void whereThePlaceWasNotGivenItIsAskedFor() throws IOException {
        Run.of("repair", a, b).failed(1, "share 3 of 3", "--out");
        assertBackInOwnFolders();
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void linksAreFollowedToTheirDisksEvenWhenNothingIsThere() throws IOException {
        Path view = Files.createDirectory(root.resolve("view"));
        for (Path share : List.of(a.resolve("f.1of3.bxor"), b.resolve("f.2of3.bxor"), third)) {
            Files.createSymbolicLink(view.resolve(share.getFileName()), view.relativize(share));
        }
        Files.delete(third);
        assertThat(Run.of("verify", view).out())
                .contains("is a link to ../c/f.3of3.bxor")
                .doesNotContain("no such file");
        Run.of("repair", view).succeeded();
        assertBackInOwnFolders();

        Run.withInput(new byte[1], "split", "-", "--name", "f", "--need", 2, "--out", view, "--force")
                .succeeded();
        assertThat(view.resolve("f.3of3.bxor")).isSymbolicLink();
        Files.delete(view.resolve("f.3of3.bxor"));
        Run.of("repair", view).failed(1, "--out");
    }

    @Test
    void aDamagedShareThatIsRebuiltElsewhereIsSaidToStay() throws IOException {
        byte[] cut = Arrays.copyOf(original, 5000);
        Files.write(third, cut);
        assertThat(Run.of("repair", a, b, c, "--out", root.resolve("new"))
                        .succeeded()
                        .err())
                .contains(third + " is left as it is");
        assertThat(third).hasBinaryContent(cut);
        assertThat(Run.of("repair", a, b, c, "--out", root.resolve("new"))
                        .succeeded()
                        .err())
                .contains(third + " is left as it is")
                .doesNotContain("intact");
        assertThat(Run.of("repair", a, b, c, "--out", c, "--force").succeeded().err())
                .doesNotContain("is left as it is");
        assertThat(third).hasBinaryContent(original);
    }

    @Test
    void aRepairThatSucceedsIsFollowedByAVerifyThatPasses() throws IOException {
        int succeeded = 0;
        for (int seed = 0; seed < 150; seed++) {
            Random random = new Random(seed * 7919L);
            a = root.resolve(seed + "a");
            b = root.resolve(seed + "b");
            c = root.resolve(seed + "c");
            split("f");
            List<Path> places = new ArrayList<>(List.of(a, b, c));
            for (int harm = random.nextInt(3); harm >= 0; harm--) {
                harm(random, places);
            }
            boolean byFiles = random.nextBoolean();
            if (Run.of(arguments(places, byFiles, "repair", "--force")).status() == 0) {
                succeeded++;
                Run verify = Run.of(arguments(places, byFiles, "verify", "--complete"));
                assertThat(verify.status())
                        .as("seed %d: %s", seed, verify.err())
                        .isZero();
            }
        }
        assertThat(succeeded).isBetween(50, 140);
    }

    private void harm(Random random, List<Path> places) throws IOException {
        int index = random.nextInt(3);
        Path share = places.get(index).resolve("f." + (index + 1) + "of3.bxor");
        byte[] old = Files.exists(share) ? Files.readAllBytes(share) : original;
        byte[] cut = Arrays.copyOf(old, random.nextInt(old.length + 1));
        switch (random.nextInt(8)) {
            case 0 -> Files.deleteIfExists(share);
            case 1 -> Files.write(share, Run.randomBytes(1 + random.nextInt(5000)));
            case 2 ->
                Files.write(
                        share,
                        ByteBuffer.allocate(old.length + 100)
                                .put(old)
                                .put(Run.randomBytes(100))
                                .array());
            case 3 -> places.add(Files.createDirectories(Path.of(a + "empty")));
            case 4 ->
                places.add(Files.write(
                        Path.of(a + ".tar"),
                        ByteBuffer.allocate(old.length + 2048).put(512, old).array()));
            case 5 -> Files.write(Path.of(share + ".set-aside"), cut);
            case 6 -> Files.write(places.get(random.nextInt(3)).resolve("copy.bxor"), cut);
            default -> Files.write(share, cut);
        }
    }

    /** With files, as a shell would give them for each folder's star. */
    private static Object[] arguments(List<Path> places, boolean byFiles, String... first) throws IOException {
        List<Object> args = new ArrayList<>(List.of(first));
        for (Path place : places) {
            List<String> names = byFiles && Files.isDirectory(place) ? Run.namesIn(place) : List.of();
            names.forEach(name -> args.add(place.resolve(name)));
            if (names.isEmpty()) {
                args.add(byFiles && Files.isDirectory(place) ? place + File.separator + "*" : place);
            }
        }
        return args.toArray();
    }

    @Test
    void copiesChangeNothing() throws IOException {
        Files.copy(third, c.resolve("f.3of3 (1).bxor"));
        Files.write(third, Arrays.copyOf(original, 5000));
        Run.of("verify", a, b, c).failed(1, "run bxor repair --force");
        Run.of("repair", a, b, c, "--force").succeeded();
        assertBackInOwnFolders();

        Files.move(c.resolve("f.3of3 (1).bxor"), a.resolve("copy.bxor"));
        Files.delete(third);
        Run.of("repair", a, b, c).succeeded();
        assertThat(third).hasBinaryContent(original);
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aRepairedShareKeepsItsModeAndOwner() throws IOException {
        Files.write(third, Arrays.copyOf(original, 5000));
        Files.setPosixFilePermissions(third, PosixFilePermissions.fromString("rw-r-----"));
        if (Files.getAttribute(third, "unix:uid").equals(0)) {
            Files.setAttribute(third, "unix:uid", 1234);
            Files.setAttribute(third, "unix:gid", 4321);
        }
        Map<String, Object> before = Files.readAttributes(third, "unix:mode,uid,gid");
        Run.of("repair", a, b, c, "--force").succeeded();
        assertBackInOwnFolders();
        assertThat(Files.readAttributes(third, "unix:mode,uid,gid")).isEqualTo(before);
    }

    @Test
    void anArchiveThatHoldsAShareIsReadButNeverReplaced() throws IOException {
        byte[] archive =
                ByteBuffer.allocate(original.length + 2048).put(512, original).array();
        Path tar = Files.write(root.resolve("old.tar"), archive);
        Files.delete(third);
        assertThat(Run.of("join", a, tar, "--out", "-").succeeded().stdout()).isEqualTo(ByteBuffer.wrap(CONTENT));
        Run.of("repair", a, b, c, tar, "--force").failed(1, tar + " is left as it is");
        assertBackInOwnFolders();
        assertThat(tar).hasBinaryContent(archive);
    }

    @Test
    void theFilesThatMacOsLeavesAreSkipped() throws IOException {
        Files.write(a.resolve("._f.1of3.bxor"), new byte[] {0, 5, 0x16, 7, 0, 2, 0, 0});
        assertThat(Run.of("verify", a, b, c).succeeded().out()).doesNotContain("._");
    }

    @Test
    void eachSetInTheFoldersIsVerifiedAndRepairedThoughOneIsLost() throws IOException {
        split("g");
        split("h");
        assertThat(Run.of("verify", a, b, c, "--json").succeeded().json().getAsJsonArray("sets"))
                .hasSize(3);
        Files.delete(third);
        Files.write(b.resolve("g.2of3.bxor"), new byte[100]);
        Files.delete(a.resolve("h.1of3.bxor"));
        Files.delete(b.resolve("h.2of3.bxor"));
        Run repair = Run.of("repair", a, b, c, "--force");
        repair.failed(1, "h.3of3.bxor: too few shares");
        assertThat(repair.out().lines())
                .containsExactly(third.toString(), b.resolve("g.2of3.bxor").toString());
        Files.delete(c.resolve("h.3of3.bxor"));
        Run.of("verify", a, b, c).succeeded();
        assertThat(third).hasBinaryContent(original);
    }

    @Test
    void aFolderMayHoldMoreSharesThanOneSetCan() {
        for (int file = 0; file < 180; file++) {
            Run.withInput(new byte[file], "split", "-", "--name", "n" + file, "--out", root)
                    .succeeded();
        }
        assertThat(Run.of("verify", root).succeeded().out().lines())
                .filteredOn(line -> line.startsWith("Can be joined"))
                .hasSize(180);
    }

    @Test
    void onlyACompleteCheckNoticesALostSpare() throws IOException {
        Run.of("verify", a, b, c, "--complete").succeeded();
        Run.of("verify", a, b).succeeded();
        Run.of("verify", a, b, "--complete").failed(1, "no intact copy was given of share 3");
        assertBackInOwnFolders();
    }

    @Test
    void aFolderThatDoesNotExistIsMadeOnlyByOut() throws IOException {
        Files.delete(third);
        Files.delete(c);
        for (Path typo : List.of(c, c.resolve("bk"), third)) {
            Run.of("repair", a, b, typo, "--force").failed(1, "no such folder", "--out");
            assertThat(c).doesNotExist();
        }
        Run.of("repair", a, b, "--out", c).succeeded();
        assertBackInOwnFolders();
    }

    @Test
    void theStatusCoversWhatWasNamedThoughTheSetIsWhole() throws IOException {
        for (Path other : List.of(root.resolve("typo"), Files.writeString(root.resolve("notes"), "mine"))) {
            Run repair = Run.of("repair", a, b, c, other, "--force");
            repair.failed(1, other + " was not repaired");
            assertThat(repair.err()).doesNotContain("intact");
        }
    }

    @Test
    void theLastShareOfALostSetIsNamed() throws IOException {
        split("g");
        Files.delete(a.resolve("g.1of3.bxor"));
        Files.delete(b.resolve("g.2of3.bxor"));
        Run repair = Run.of("repair", a, b, c);
        repair.failed(1, "the set of " + c.resolve("g.3of3.bxor"));
        assertThat(repair.err()).doesNotContain("intact");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aShareOnANewDiskHasTheOwnerAndModeOfTheOthers() throws IOException {
        Files.delete(third);
        for (Path share : List.of(a.resolve("f.1of3.bxor"), b.resolve("f.2of3.bxor"))) {
            Files.setPosixFilePermissions(share, PosixFilePermissions.fromString("rw-r-----"));
            if (Files.getAttribute(share, "unix:uid").equals(0)) {
                Files.setAttribute(share, "unix:uid", 1234);
            }
        }
        Run.of("repair", a, b, c).succeeded();
        assertThat(Files.readAttributes(third, "unix:mode,uid,gid"))
                .isEqualTo(Files.readAttributes(a.resolve("f.1of3.bxor"), "unix:mode,uid,gid"));
    }

    /** Not even root can make a file in /proc, so a link to there stands for a read-only disk. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void aDiskThatCannotBeWrittenDoesNotStopTheOthers() throws IOException {
        Path d = root.resolve("d");
        Run.withInput(CONTENT, "split", "-", "--name", "g", "--shares", 4, "--need", 2, "--out", d)
                .succeeded();
        byte[] fourth = Files.readAllBytes(d.resolve("g.4of4.bxor"));
        Files.delete(d.resolve("g.3of4.bxor"));
        Files.delete(d.resolve("g.4of4.bxor"));
        Files.createSymbolicLink(d.resolve("g.3of4.bxor"), Path.of("/proc/self/g.3of4.bxor"));
        Files.write(d.resolve("g.4of4.bxor"), Arrays.copyOf(fourth, 5000));
        Run repair = Run.of("repair", d, "--force");
        repair.failed(1, "g.3of4.bxor: cannot be written");
        assertThat(repair.out().lines())
                .containsExactly(d.resolve("g.4of4.bxor").toString());
        assertThat(d.resolve("g.4of4.bxor")).hasBinaryContent(fourth);
    }
}
