package org.bxor.internal.kernel.natives;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.bxor.Collector;
import org.bxor.Kernel;
import org.bxor.Paper;
import org.bxor.internal.kernel.jni.JniCalls;
import org.bxor.internal.machine.InstructionSet;
import org.bxor.internal.program.ProgramPlanner;
import org.bxor.internal.program.XorProgram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class NativeRoutineTest {
    private static long anonymousBytes(String permissions) throws IOException {
        return Files.readAllLines(Path.of("/proc/self/maps")).stream()
                .map(line -> line.split("[ -]+", 3))
                .filter(fields ->
                        fields[2].startsWith(permissions) && fields[2].strip().endsWith(" 0"))
                .mapToLong(fields -> Long.parseUnsignedLong(fields[1], 16) - Long.parseUnsignedLong(fields[0], 16))
                .sum();
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void machineCodeIsNotWritableAndIsUnmappedWhenMoreIsMadeAfterItsRoutineHasGone() throws Exception {
        assumeTrue(Kernel.NATIVE.isAvailable() && System.getProperty("os.arch").equals("amd64"));
        XorProgram program = ProgramPlanner.plan(Paper.example3().encoding());
        NativeCompiler compiler = new NativeCompiler(InstructionSet.AVX2, JniCalls.INSTANCE);
        List<NativeRoutine> routines = new ArrayList<>(
                Stream.generate(() -> compiler.generated(program, 1).orElseThrow())
                        .limit(1000)
                        .toList());
        long held = anonymousBytes("r-x");
        assertThat(held).isGreaterThanOrEqualTo(1000 * 4096);
        assertThat(routines).hasSize(1000);
        routines.clear();
        assertThat(Collector.eventually(
                        () -> compiler.generated(program, 1).isPresent() && anonymousBytes("r-x") <= held - 999 * 4096))
                .isTrue();
    }
}
