package org.bxor.benchmarks;

import java.io.IOException;
import java.util.List;

/** Whole commands on tmpfs: their time beside cp, their start-up, and their memory. It needs 12 GiB free there. */
final class FileSuite {
    private static final String SPLIT = "\"$BXOR\" split file --shares 5 --need 3 --out shares";

    private FileSuite() {}

    static void run(Section section) throws IOException, InterruptedException {
        try (Scratch scratch = new Scratch(section)) {
            scratch.run(
                    "head -c 64M /dev/urandom >part; for i in $(seq 32); do cat part; done >file; head -c 1000 part >small");
            section.table("Sealed 3-of-5, median", "Seconds", "Yardstick", "Seconds", "Ratio", "Target", "");
            compare(
                    section,
                    "`split` of 2 GiB",
                    scratch.seconds(3, "rm -rf shares", SPLIT),
                    "`cp` of the shares",
                    scratch.seconds(3, "rm -rf out", "cp -r shares out"),
                    2);
            double copy = scratch.seconds(3, "rm -rf out", "cp file out");
            for (String shares : List.of("shares/*.[345]of5.bxor", "shares")) {
                double join = scratch.seconds(3, "rm -f out", "\"$BXOR\" join " + shares + " --out out");
                scratch.run("cmp file out");
                compare(
                        section,
                        "`join` from " + (shares.equals("shares") ? "all five, cross-checked" : "the last three"),
                        join,
                        "`cp` of the file",
                        copy,
                        2);
            }
            compare(
                    section,
                    "`split` of 1 KB",
                    scratch.seconds(15, "rm -rf shares", SPLIT.replace("file", "small")),
                    "`java -version`",
                    scratch.seconds(15, "true", "\"$JAVA\" -version"),
                    10);
            section.table("Peak resident MiB, sealed 3-of-3", "`split`", "`join`");
            for (int gibibytes : new int[] {1, 10}) {
                scratch.run("rm -rf file out shares");
                section.row(
                        gibibytes + " GiB",
                        scratch.peakMebibytes(
                                "exec \"$BXOR\" split - --out shares < <(head -c " + gibibytes + "G /dev/zero)"),
                        scratch.peakMebibytes("exec \"$BXOR\" join shares --out -"));
            }
        }
    }

    private static void compare(
            Section section, String what, double seconds, String yardstick, double yardstickSeconds, int target) {
        double ratio = seconds / yardstickSeconds;
        section.row(
                what,
                seconds,
                yardstick,
                yardstickSeconds,
                ratio,
                "≤ " + target,
                Section.verdict(ratio, ratio <= target));
    }
}
