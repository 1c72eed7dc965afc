package org.bxor.cli.share;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.bxor.cli.Run;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two backups of one name, and what each command may destroy. */
class ReplacementTest {
    private static final byte[] MONDAY = Run.randomBytes(700_000);
    private static final byte[] TUESDAY = Run.randomBytes(700_001);

    @TempDir
    Path root;

    private Path mon;
    private Path tue;

    @BeforeEach
    void splitBoth() {
        mon = root.resolve("mon");
        tue = root.resolve("tue");
        split(MONDAY, mon).succeeded();
        split(TUESDAY, tue).succeeded();
    }

    private static Run split(byte[] content, Path folder) {
        return Run.withInput(content, "split", "-", "--name", "db", "--need", 2, "--out", folder, "--force");
    }

    private static Path share(Path folder, int number) {
        return folder.resolve("db." + number + "of3.bxor");
    }

    private static void overwrite(Path file, int offset, byte[] bytes) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
            channel.write(ByteBuffer.wrap(bytes), offset);
        }
    }

    private static void assertJoins(byte[] content, Object... shares) {
        Object[] args = Stream.concat(Stream.of("join", "--out", "-"), Stream.of(shares))
                .toArray();
        assertThat(Run.of(args).succeeded().stdout().mismatch(ByteBuffer.wrap(content)))
                .isEqualTo(-1);
    }

    @Test
    void aShareWithoutAHeaderBelongsWhereItsBlocksDo() throws IOException {
        overwrite(share(tue, 2), 0, new byte[4096]);
        overwrite(share(tue, 1), 200_000, new byte[10]);
        Run.of("repair", mon, tue, "--force").succeeded();
        Run.of("verify", mon, tue, "--complete").succeeded();
        assertJoins(MONDAY, mon);
        assertJoins(TUESDAY, tue);
        assertThat(Run.namesIn(tue)).hasSize(3);
    }

    @Test
    void aFileWithBlocksOfASetThatWasNotGivenIsKept() throws IOException {
        byte[] mixed = Files.readAllBytes(share(tue, 2));
        System.arraycopy(Files.readAllBytes(share(mon, 2)), 0, mixed, 0, 4096);
        Files.write(share(mon, 2), mixed);
        assertThat(Run.of("repair", mon, "--force").succeeded().err())
                .contains("kept as " + share(mon, 2) + ".set-aside");
        assertThat(mon.resolve("db.2of3.bxor.set-aside")).hasBinaryContent(mixed);
    }

    @Test
    void anUnrelatedFileMakesWayAndIsNamed() throws IOException {
        Files.writeString(share(mon, 3), "first");
        assertThat(Run.of("repair", mon, "--force").succeeded().err()).contains(share(mon, 3) + ".set-aside");
        Files.writeString(share(mon, 3), "second");
        assertThat(split(TUESDAY, mon).succeeded().err()).contains(share(mon, 3) + ".2.set-aside");
        assertThat(mon.resolve("db.3of3.bxor.set-aside")).hasContent("first");
        assertThat(mon.resolve("db.3of3.bxor.2.set-aside")).hasContent("second");
        assertThat(Run.namesIn(mon)).hasSize(5);
    }

    @Test
    void aSplitDestroysOnlyTheEarlierSplitThatItReplaces() throws IOException {
        Files.move(share(tue, 1), share(mon, 1), StandardCopyOption.REPLACE_EXISTING);
        split(new byte[5], mon).succeeded();
        assertThat(Run.namesIn(mon)).hasSize(4);
        assertJoins(TUESDAY, mon.resolve("db.1of3.bxor.set-aside"), share(tue, 2));
    }

    @Test
    void emptyInputDestroysNothing() {
        assertThat(split(new byte[0], mon).succeeded().err()).contains("empty");
        assertJoins(MONDAY, mon.resolve("db.1of3.bxor.set-aside"), mon.resolve("db.2of3.bxor.set-aside"));
    }

    @Test
    void aJoinNeverDestroysAShare() {
        assertThat(Run.of("join", mon, "--out", share(tue, 1), "--force")
                        .succeeded()
                        .err())
                .contains("set-aside");
        assertJoins(TUESDAY, tue.resolve("db.1of3.bxor.set-aside"), share(tue, 2));
    }

    @Test
    void aDryRunSaysWhatTheRepairThenDoes() throws IOException {
        Files.delete(share(mon, 1));
        overwrite(share(tue, 1), 200_000, new byte[10]);
        Path other = root.resolve("other");
        Run.withInput(MONDAY, "split", "-", "--name", "x", "--need", 2, "--out", other)
                .succeeded();
        Path notes = Files.writeString(other.resolve("x.3of3.bxor"), "mine");
        byte[] damaged = Files.readAllBytes(share(tue, 1));

        assertThat(Run.of("repair", mon, tue, other, "--dry-run")
                        .succeeded()
                        .out()
                        .lines())
                .containsExactly(
                        "would write " + share(mon, 1),
                        "would replace " + share(tue, 1),
                        "would write " + notes + ", and set the file there aside as " + notes + ".set-aside");
        JsonObject planned = Run.of("repair", mon, tue, other, "--dry-run", "--force", "--json")
                .succeeded()
                .json();
        Run.of("repair", mon, "--dry-run", "--out", root.resolve("new")).succeeded();
        assertThat(Run.namesIn(root)).containsExactly("mon", "other", "tue");
        assertThat(Run.namesIn(mon)).hasSize(2);
        assertThat(Run.namesIn(other)).hasSize(3);
        assertThat(share(tue, 1)).hasBinaryContent(damaged);
        assertThat(notes).hasContent("mine");

        JsonObject done = Run.of("repair", mon, tue, other, "--force", "--json")
                .succeeded()
                .json();
        assertThat(planned.remove("dryRun")).isNotEqualTo(done.remove("dryRun"));
        assertThat(done).isEqualTo(planned);
        assertThat(done.getAsJsonArray("replaced")).hasSize(1);
        assertThat(done.getAsJsonArray("setAside")).hasSize(1);
    }

    /** The state after the first rename: one new share has its name, and the old one lives on in a hidden file. */
    @Test
    void afterAKillBetweenRenamesAJoinSaysHowToGetEachVersion() throws IOException {
        Path folder = root.resolve("crash");
        Path newer = root.resolve("newer");
        Run.withInput(MONDAY, "split", "-", "--name", "db", "--out", folder).succeeded();
        Run.withInput(TUESDAY, "split", "-", "--name", "db", "--out", newer).succeeded();
        Files.move(share(folder, 1), folder.resolve(".bxor-0000000000000001.partial"));
        Files.move(share(newer, 1), share(folder, 1));
        Files.move(share(newer, 2), folder.resolve(".bxor-0000000000000002.partial"));
        Files.move(share(newer, 3), folder.resolve(".bxor-0000000000000003.partial"));

        Run join = Run.of("join", folder, "--out", "-");
        join.failed(1, "do not delete");
        List<String[]> advised = join.err()
                .lines()
                .filter(line -> line.contains("run: bxor join "))
                .map(line -> line.replaceFirst(".*run: bxor join ", "")
                        .replaceAll("['\"]", "")
                        .split(" ", 0))
                .toList();
        assertThat(advised).hasSize(2);
        assertJoins(MONDAY, (Object[]) advised.get(0));
        assertJoins(TUESDAY, (Object[]) advised.get(1));
    }

    @Test
    void aSplitSaysThatAllSharesAreNeededAndAFailedJoinOffersASalvage() throws IOException {
        Path all = root.resolve("all");
        assertThat(Run.withInput(MONDAY, "split", "-", "--name", "db", "--out", all)
                        .succeeded()
                        .err())
                .contains("all 3 shares are needed");
        overwrite(share(all, 1), 100_000, new byte[10]);
        Run.of("join", all, "--out", root.resolve("out")).failed(1, "--salvage");
    }

    @Test
    void theFolderOfALostBackupIsNotFilledWithAnother() throws IOException {
        for (int number = 1; number <= 3; number++) {
            Files.write(share(tue, number), new byte[0]);
        }
        Files.delete(share(mon, 1));
        Run.of("repair", mon, tue, "--force").failed(1, share(tue, 1) + " was not repaired");
        Run.of("verify", mon, "--complete").succeeded();
        assertThat(share(tue, 1)).isEmptyFile();
    }

    @Test
    void aLostNamesakeDoesNotStopTheRepairOfASoundSet() throws IOException {
        for (Path share : List.of(share(tue, 1), share(tue, 2), share(mon, 1))) {
            Files.delete(share);
        }
        Run.of("repair", mon, tue, "--force").failed(1, "the set of " + share(tue, 3));
        Run.of("verify", mon, "--complete").succeeded();
    }

    @Test
    void aShareWithNeitherNameNorHeaderSurvivesAJoin() throws IOException {
        Path renamed = Files.move(share(tue, 2), root.resolve("k2"));
        overwrite(renamed, 0, new byte[20]);
        Run.of("join", mon, "--out", renamed, "--force").succeeded();
        assertJoins(TUESDAY, share(tue, 1), root.resolve("k2.set-aside"));
    }

    @Test
    void aShareThatItsNeighboursNeedStaysWhereItIs() throws IOException {
        Files.delete(share(mon, 2));
        overwrite(share(tue, 2), 0, new byte[4096]);
        overwrite(share(tue, 1), 200_000, new byte[10]);
        Run.of("repair", mon, "--out", tue, "--force").failed(1, "holds a different share");
        assertJoins(TUESDAY, tue);
    }

    @Test
    void aDryRunForeseesTwoSetsThatWantOneName() throws IOException {
        Files.delete(share(mon, 1));
        Files.delete(share(tue, 1));
        Run.of("repair", mon, tue, "--out", root.resolve("new"), "--dry-run").failed(1, "different share");
        Run.of("repair", mon, "--out", share(tue, 2).resolve("sub"), "--dry-run")
                .failed(1, share(tue, 2).toString());
    }
}
