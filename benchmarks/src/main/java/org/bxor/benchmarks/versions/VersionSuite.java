package org.bxor.benchmarks.versions;

import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bxor.benchmarks.erasure.HadoopRun;
import org.bxor.benchmarks.harness.Processes;
import org.bxor.benchmarks.harness.Readings;
import org.bxor.benchmarks.peers.Release;
import org.bxor.benchmarks.report.CsvTable;
import org.bxor.benchmarks.report.Figure;
import org.bxor.benchmarks.report.Section;

/** JNI beside FFM, arrays beside direct buffers, and the kernels on Java 17 and 21. */
public final class VersionSuite {
    private static final int NEW_JVMS = 7;
    private static final String NATIVE_ACCESS = "--enable-native-access=ALL-UNNAMED";

    private VersionSuite() {}

    public static void run(Section section) throws IOException, InterruptedException {
        Path release = Release.build(section.root()).orElseThrow();
        Readings kinds = Readings.from(
                Processes.javaWithNoFlags(CallKindRun.class, section.root().toString(), release.toString()));
        List<String> shards =
                kinds.cases().stream().filter(name -> name.contains("+")).toList();
        List<String> large = kinds.cases().stream()
                .filter(name -> sizeOf(name) >= CallKindRun.sizeOfSmallestCall(name.split(" ", 0)[0]))
                .toList();
        section.ratios();
        kinds.compare(
                section, "JNI ÷ FFM, separate direct buffers, from 64 KiB a call", large, "jni direct", "ffm direct");
        kinds.compare(
                section,
                "The same end to end",
                large.stream().filter(name -> !shards.contains(name)).toList(),
                "jni whole",
                "ffm whole");
        kinds.compare(
                section,
                "`byte[][]` ÷ direct buffers, Reed–Solomon at 64 KiB",
                shards.stream().filter(name -> sizeOf(name) == 65536).toList(),
                "ffm arrays",
                "ffm direct");
        section.row(
                "The same for 10+4, in a JVM's first half second",
                firstHalfSecond("arrays") / firstHalfSecond("direct"),
                "");
        kinds.compareWithRelease(section, "Reed-Solomon on segments", shards, "ffm segments", "release segments");
        kinds.compareWithRelease(section, "byte[][]", kinds.cases(), "ffm arrays", "release arrays");
        kinds.compareWithRelease(section, "direct buffers", kinds.cases(), "ffm direct", "release direct");

        List<String> columns = Stream.of("arrays", "direct", "segments", "whole")
                .flatMap(form -> Stream.of("ffm " + form, "jni " + form))
                .toList();
        CsvTable table = section.csv("versions-calls", "case", columns);
        kinds.cases().forEach(name -> table.row(name, columns.stream().map(column -> kinds.get(name, column))));
        olderJava(section);
    }

    private static int sizeOf(String name) {
        return Integer.parseInt(name.split(" ", 0)[1]);
    }

    private static double firstHalfSecond(String form) throws IOException, InterruptedException {
        double[] speeds = new double[NEW_JVMS];
        for (int jvm = 0; jvm < NEW_JVMS; jvm++) {
            speeds[jvm] = Readings.from(Processes.javaWithNoFlags(FirstCallsRun.class, form))
                    .get("first", form)
                    .mean();
        }
        return Figure.medianOf(speeds).mean();
    }

    private static void olderJava(Section section) throws IOException, InterruptedException {
        Readings hadoop = on(17, section, HadoopRun.class);
        hadoop.compare(section, "`rs_bxor` ÷ `rs_java`, Java 17", hadoop.cases(), "ours", "peer");
        List<String> coders = List.of(
                "NATIVE direct",
                "NATIVE arrays",
                "VECTOR direct",
                "VECTOR arrays",
                "SCALAR direct",
                "SCALAR arrays",
                OlderJavaRun.BACKBLAZE);
        CsvTable table =
                section.csv("versions", "java", "case", coders.stream().map(coder -> coder.toLowerCase(Locale.ROOT)));
        for (int version : new int[] {17, 21, 25}) {
            Readings run = on(version, section, OlderJavaRun.class, "--add-modules=jdk.incubator.vector");
            run.cases().forEach(name -> table.row(version, name, coders.stream().map(coder -> run.get(name, coder))));
            if (version == 17) {
                List<String> stripe = List.of("10+4 65536");
                run.compare(
                        section,
                        "10+4 at 64 KiB ÷ Backblaze, Java 17, direct buffers",
                        stripe,
                        "NATIVE direct",
                        OlderJavaRun.BACKBLAZE);
                run.compare(section, "The same on `byte[][]`", stripe, "NATIVE arrays", OlderJavaRun.BACKBLAZE);
            }
        }
    }

    /** The benchmarks' jar is for Java 25, so the older JDK compiles a main class and what that uses from their sources. */
    private static Readings on(int version, Section section, Class<?> main, String... flags)
            throws IOException, InterruptedException {
        String jdk = Processes.output(new ProcessBuilder("bash", "-ec", ". .ci/lib.sh; jdk_of " + version)
                        .directory(section.root().toFile()))
                .strip();
        Path classes = section.root().resolve("benchmarks/target/classes-" + version);
        Path sources = section.root().resolve("benchmarks/src/main/java");
        String libraries = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, 0))
                .filter(jar -> !jar.contains("bxor-benchmarks"))
                .collect(Collectors.joining(File.pathSeparator));
        Processes.output(new ProcessBuilder(
                jdk + "/bin/javac",
                "-proc:none",
                "-encoding",
                "UTF-8",
                "-cp",
                libraries,
                "-sourcepath",
                sources.toString(),
                "-d",
                classes.toString(),
                sources.resolve(main.getName().replace('.', '/') + ".java").toString()));
        List<String> command = new ArrayList<>(List.of(jdk + "/bin/java", NATIVE_ACCESS));
        command.addAll(List.of(flags));
        command.addAll(List.of("-cp", classes + File.pathSeparator + libraries, main.getName()));
        return Readings.from(new ProcessBuilder(command));
    }
}
