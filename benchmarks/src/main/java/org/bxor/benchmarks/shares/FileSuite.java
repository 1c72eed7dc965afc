package org.bxor.benchmarks.shares;

import java.io.IOException;
import org.bxor.benchmarks.harness.ScratchFolder;
import org.bxor.benchmarks.harness.ScratchFolder.Timed;
import org.bxor.benchmarks.peers.Release;
import org.bxor.benchmarks.report.CsvTable;
import org.bxor.benchmarks.report.Figure;
import org.bxor.benchmarks.report.Section;

/** Whole commands on tmpfs: their time beside cp, their start-up, and their memory. It needs 12 GiB free there. */
public final class FileSuite {
    private static final String BXOR = "\"$BXOR\"";
    /** Without the release, this tree takes its turns, and the ratio is left out. */
    private static final String NO_RELEASE = BXOR;

    private static final String JOIN_THREE = " join shares/*.[345]of5.bxor --out out";
    private static final String JOIN_ALL = " join shares --out out";
    private static final String SPLIT = BXOR + " split file --shares 5 --need 3 --out shares";

    private static final String CHECK_AND_REMOVE = "cmp file out; rm out";

    private FileSuite() {}

    public static void run(Section section) throws IOException, InterruptedException {
        try (ScratchFolder scratch = new ScratchFolder(section)) {
            scratch.run(
                    "head -c 64M /dev/urandom >part; for i in $(seq 32); do cat part; done >file; head -c 1000 part >small");
            String released = Release.build(section.root())
                    .map(tree -> "'" + tree.resolve("bxor") + "'")
                    .orElse(NO_RELEASE);
            section.table("Command, sealed 3-of-5", "Seconds", "Yardstick", "Seconds");
            double[] split = scratch.seconds(
                    7,
                    new Timed("rm -rf shares", SPLIT.replace(BXOR, released)),
                    new Timed("rm -rf shares", SPLIT),
                    new Timed("rm -rf out", "cp -r shares out"));
            section.row("`split` of 2 GiB", split[1], "`cp` of the shares", split[2]);
            besideRelease(section, "split", released, split[0] / split[1]);
            scratch.run("rm -r out; cp file out");
            double[] join = scratch.seconds(
                    7,
                    new Timed(CHECK_AND_REMOVE, BXOR + JOIN_THREE),
                    new Timed(CHECK_AND_REMOVE, BXOR + JOIN_ALL),
                    new Timed(CHECK_AND_REMOVE, "cp file out"),
                    new Timed(CHECK_AND_REMOVE, released + JOIN_THREE),
                    new Timed(CHECK_AND_REMOVE, released + JOIN_ALL));
            besideRelease(section, "join from three", released, join[3] / join[0]);
            besideRelease(section, "join from five", released, join[4] / join[1]);
            section.row("`join` from the last three", join[0], "`cp` of the file", join[2]);
            section.row("`join` from all five, cross-checked", join[1], "`cp` of the file", join[2]);
            double[] start = scratch.seconds(
                    15,
                    new Timed("rm -rf shares", SPLIT.replace("file", "small")),
                    new Timed("true", "\"$JAVA\" -version"));
            section.row("`split` of 1 KB", start[0], "`java -version`", start[1]);
            CsvTable memory = section.csv("files-memory", "GiB", "split resident MiB", "join resident MiB");
            double most = 0;
            for (int gibibytes : new int[] {1, 10}) {
                scratch.run("rm -rf file out shares");
                double splitting = scratch.peakMebibytes(
                        "exec \"$BXOR\" split - --out shares < <(head -c " + gibibytes + "G /dev/zero)");
                double joining = scratch.peakMebibytes("exec \"$BXOR\" join shares --out -");
                memory.row(gibibytes, splitting, joining);
                most = Math.max(most, Math.max(splitting, joining));
            }
            section.paragraph(
                    "Splitting and joining 1 or 10 GiB takes at most %s MiB of memory.".formatted(Figure.number(most)));
        }
    }

    private static void besideRelease(Section section, String what, String released, double speedUp) {
        section.besideRelease(what + " of 2 GiB", released.equals(NO_RELEASE) ? Double.NaN : speedUp);
    }
}
