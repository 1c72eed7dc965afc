package org.bxor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the native kernel promises the JVM that runs these tests. Each child prints one word, and so no warning. */
@Tag("slow")
@Timeout(180)
class HostJvmTest {
    @BeforeEach
    void needsTheNativeKernel() {
        assumeTrue(Kernel.NATIVE.isAvailable());
    }

    private static String output(String scene, String... flags) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED"));
        command.addAll(List.of(flags));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), HostJvmChecks.class.getName(), scene));
        Process child = new ProcessBuilder(command).redirectErrorStream(true).start();
        return new String(child.getInputStream().readAllBytes(), UTF_8)
                .replaceAll("WARNING: Using incubator modules.*", "")
                .strip();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Serial", "Parallel", "G1", "Z", "Shenandoah"})
    void arraysAreCodedRightWhileOtherThreadsFillTheHeap(String collector) throws IOException {
        String output = output("pressure", "-Xmx256m", "-XX:+Use" + collector + "GC");
        assumeTrue(!output.contains("UseShenandoahGC not supported"), "this JDK lacks Shenandoah");
        assertThat(output).isEqualTo("kept");
    }

    @ParameterizedTest
    @ValueSource(strings = {"pressure", "safepoints"})
    void theJvmsOwnChecksOfJniAreSilent(String scene) throws IOException {
        assertThat(output(scene, "-Xcheck:jni", "-Dbxor.calls=jni")).isEqualTo("kept");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aMappedFileThatIsCutShortIsAnErrorAndNoCrash() throws IOException {
        assertThat(output("cut-file", "-XX:+SuppressFatalErrorMessage")).isEqualTo("kept");
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void discardedClassLoadersTakeTheirLibrariesAndCodeWithThem() throws IOException {
        assertThat(output("loaders", "-XX:SoftRefLRUPolicyMSPerMB=0")).isEqualTo("kept");
    }

    @ParameterizedTest
    @EnumSource(Kernel.class)
    void warmCallsAllocateNothingAfterEveryFormOfBufferHasBeenSeen(Kernel kernel) throws IOException {
        assumeTrue(kernel.isAvailable());
        assertThat(output(kernel.name(), "--add-modules=jdk.incubator.vector")).isEqualTo("kept");
    }

    /** Before Java 25, the flag makes C2 inline every loop that it can, as it otherwise does only now and then. */
    @Test
    void vectorsStayUnboxedWhenTheInterpreterIsCompiledAgain() throws IOException {
        assumeTrue(Kernel.VECTOR.isAvailable());
        String inlining = Runtime.version().feature() < 25 ? "-XX:InlineSmallCode=100000" : "-XX:+Inline";
        assertThat(output("new-matrix", "--add-modules=jdk.incubator.vector", inlining))
                .isEqualTo("kept");
    }
}
