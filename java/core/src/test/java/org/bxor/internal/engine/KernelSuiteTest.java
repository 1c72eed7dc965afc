package org.bxor.internal.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.bxor.BalancedCode;
import org.bxor.BitMatrix;
import org.bxor.Form;
import org.bxor.Kernel;
import org.bxor.Paper;
import org.bxor.Plain;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.CodeGeneration;
import org.bxor.internal.kernel.KernelBackend;
import org.bxor.internal.kernel.Memory;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.kernel.jni.JniCalls;
import org.bxor.internal.kernel.jni.NativeCalls;
import org.bxor.internal.kernel.natives.NativeBackend;
import org.bxor.internal.kernel.scalar.ScalarBackend;
import org.bxor.internal.kernel.vector.VectorBackend;
import org.bxor.internal.program.ProgramPlanner;
import org.bxor.internal.program.StepTable;
import org.bxor.internal.program.XorProgram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One suite, over every kernel and every instruction set that this CPU has. */
class KernelSuiteTest {
    private static final int MARGIN = 70;

    static Map<String, KernelBackend> backends() {
        Map<String, KernelBackend> backends = new LinkedHashMap<>();
        backends.put("scalar", new ScalarBackend());
        if (Kernel.VECTOR.isAvailable()) {
            backends.put("vector", new VectorBackend());
        }
        if (Kernel.NATIVE.isAvailable()) {
            for (NativeCalls calls : NativeBackend.supportedCalls()) {
                String suffix = Memory.HAS_SEGMENTS && calls instanceof JniCalls ? "-jni" : "";
                NativeBackend.supported().forEach(set -> backends.put(set + suffix, new NativeBackend(set, calls)));
            }
        }
        return backends;
    }

    private static Map<String, Routine> routines(BitMatrix matrix, int packetsPerBuffer) {
        Map<String, Routine> routines = new LinkedHashMap<>();
        XorProgram planned = ProgramPlanner.plan(matrix);
        backends().forEach((name, backend) -> {
            routines.put(name + " rows", backend.walk(StepTable.ofRows(matrix), packetsPerBuffer));
            routines.put(name + " planned", backend.walk(StepTable.of(planned), packetsPerBuffer));
            routines.put(name + " generated", backend.tune(planned, packetsPerBuffer, CodeGeneration.ALWAYS));
        });
        return routines;
    }

    /** An owner of the bytes, and where they start in it. */
    private record Held(Object owner, long start, ByteBuffer view) {
        static Held in(Form form, byte[] bytes, boolean isInput) {
            Object given = form.holding(new byte[][] {bytes}, isInput ? 1 : 0)[0];
            return given instanceof ByteBuffer buffer
                    ? new Held(Memory.ownerOf(buffer), Memory.offsetOf(buffer, buffer.position()), Form.view(given))
                    : new Held(given, 0, Form.view(given));
        }
    }

    /** Files are slow to make, and RouteTest has them. */
    private static Form anyForm(Random random) {
        List<Form> forms = Form.supported().stream()
                .filter(form -> form != Form.MAPPED && form != Form.MAPPED_BUFFERS)
                .toList();
        return forms.get(random.nextInt(forms.size()));
    }

    /** Runs at odd offsets, on heap and native memory, into old data whose margins must survive. */
    private static void check(Map<String, Routine> routines, BitMatrix matrix, int size, Random random) {
        byte[] packets = Plain.bytes(matrix.columns() * size, random.nextLong());
        byte[] product = Plain.multiply(matrix, packets);
        int inOffset = random.nextBoolean() ? 0 : random.nextInt(MARGIN);
        int outOffset = random.nextBoolean() ? 0 : random.nextInt(MARGIN);
        byte[] input = new byte[inOffset + packets.length];
        System.arraycopy(packets, 0, input, inOffset, packets.length);
        byte[] old = Plain.bytes(product.length + MARGIN, random.nextLong());
        byte[] expected = old.clone();
        System.arraycopy(product, 0, expected, outOffset, product.length);
        Form inForm = anyForm(random);
        Form outForm = anyForm(random);
        Held in = Held.in(inForm, input, true);
        Held out = Held.in(outForm, old, false);
        routines.forEach((name, routine) -> {
            out.view.put(0, old);
            routine.run(in.owner, in.start + inOffset, out.owner, out.start + outOffset, size);
            assertThat(out.view.mismatch(ByteBuffer.wrap(expected)))
                    .as("%s on %d-byte packets, from %s to %s", name, size, inForm, outForm)
                    .isEqualTo(-1);
            assertThat(in.view.mismatch(ByteBuffer.wrap(input)))
                    .as("%s left its input alone", name)
                    .isEqualTo(-1);
        });
    }

    /** The buffers of a call have one to three forms. */
    private static void checkSeparate(
            Map<String, Routine> routines, BitMatrix matrix, int packetsPerBuffer, int length, Random random) {
        int inputs = matrix.columns() / packetsPerBuffer;
        byte[][] expected = new byte[inputs + matrix.rows() / packetsPerBuffer][];
        Arrays.setAll(expected, i -> i < inputs ? Plain.bytes(length, random.nextLong()) : new byte[length]);
        for (int row = 0; row < matrix.rows(); row++) {
            for (int column : matrix.row(row).stream().toArray()) {
                for (int at = 0; at < length / packetsPerBuffer; at++) {
                    int group = at / 64 * 64 * packetsPerBuffer + at % 64;
                    expected[inputs + row / packetsPerBuffer][group + row % packetsPerBuffer * 64] ^=
                            expected[column / packetsPerBuffer][group + column % packetsPerBuffer * 64];
                }
            }
        }
        List<Form> forms = Stream.generate(() -> anyForm(random))
                .limit(1 + random.nextInt(3))
                .toList();
        Held[] held = new Held[expected.length];
        Arrays.setAll(held, i -> Held.in(forms.get(random.nextInt(forms.size())), expected[i], i < inputs));
        routines.forEach((name, routine) -> {
            try (Buffers buffers = Buffers.borrow()) {
                buffers.setSeparate(inputs, expected.length - inputs, 0);
                for (int i = 0; i < expected.length; i++) {
                    if (i >= inputs) {
                        held[i].view.put(0, Plain.bytes(length, i));
                    }
                    buffers.set(i, held[i].owner, held[i].start);
                }
                buffers.setLength(length);
                routine.run(buffers);
                for (int i = 0; i < expected.length; i++) {
                    assertThat(held[i].view.mismatch(ByteBuffer.wrap(expected[i])))
                            .as("%s, buffer %d of %d bytes", name, i, length)
                            .isEqualTo(-1);
                }
            }
        });
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void theSuiteCoversEveryInstructionSetThatLinuxReports() throws IOException {
        assumeTrue(
                Boolean.getBoolean("bxor.test.strict")
                        && System.getProperty("os.arch").equals("amd64"),
                "only with -Dstrict on x86");
        String cpu = Files.readString(Path.of("/proc/cpuinfo"));
        assertThat(backends()).containsKeys("scalar", "vector", "avx2");
        assertThat(backends().containsKey("avx512")).isEqualTo(cpu.contains(" avx512f"));
    }

    @Test
    void underEmulationTheSuiteCoversWhatThatCpuHas() {
        String expected = System.getProperty("bxor.test.backends");
        assumeTrue(expected != null, "only where the caller names the backends");
        assertThat(String.join(",", backends().keySet())).isEqualTo(expected);
        assertThat(Kernel.NATIVE.detail()).contains("generated code, parity by");
    }

    @Property(seed = "4", tries = 120)
    void anyMatrixGivesTheReferenceBytes(
            @ForAll @IntRange(min = 1, max = 48) int rows,
            @ForAll @IntRange(min = 1, max = 48) int columns,
            @ForAll @IntRange(max = 3000) int size,
            @ForAll long seed) {
        Random random = new Random(seed);
        BitMatrix matrix = Plain.matrix(rows, columns, random.nextDouble(), random);
        Map<String, Routine> routines = routines(matrix, 1);
        routines.put("byte by byte", new ByteByByte(matrix, 1));
        check(routines, matrix, size, random);
        checkSeparate(routines, matrix, 1, size, random);
    }

    @Property(seed = "9", tries = 30)
    void packetsThatTakeTurnsInABufferGiveTheReferenceBytes(
            @ForAll @IntRange(min = 1, max = 4) int outputs,
            @ForAll @IntRange(min = 1, max = 14) int inputs,
            @ForAll @IntRange(min = 1, max = 3) int linesAsPower,
            @ForAll @IntRange(max = 40) int groups,
            @ForAll long seed) {
        Random random = new Random(seed);
        int packetsPerBuffer = 1 << linesAsPower;
        BitMatrix matrix =
                Plain.matrix(outputs * packetsPerBuffer, inputs * packetsPerBuffer, random.nextDouble() / 2, random);
        Map<String, Routine> routines = routines(matrix, packetsPerBuffer);
        routines.put("byte by byte", new ByteByByte(matrix, packetsPerBuffer));
        checkSeparate(routines, matrix, packetsPerBuffer, groups * packetsPerBuffer * 64, random);
    }

    @Property(seed = "5", tries = 12)
    void balancedCodesGiveTheReferenceBytesAtTheSizesThatCachesDislike(
            @ForAll @IntRange(min = 6, max = 70) int packets, @ForAll long seed) {
        BalancedCode code = BalancedCode.random(packets, 5, seed);
        Random random = new Random(seed);
        for (BitMatrix matrix : List.of(code.encoding(), code.decoding())) {
            Map<String, Routine> routines = routines(matrix, 1);
            for (int size : new int[] {1024, 1400, 4096, 8192}) {
                check(routines, matrix, size, random);
            }
        }
    }

    @Test
    void everyShortLengthGivesTheReferenceBytes() {
        BitMatrix matrix = Paper.example3().encoding();
        Map<String, Routine> routines = routines(matrix, 1);
        Random random = new Random(6);
        for (int size = 0; size <= 600; size++) {
            check(routines, matrix, size, random);
        }
    }

    @Test
    void theLargestCodeAndLongPacketsGiveTheReferenceBytes() {
        BitMatrix largest = BalancedCode.random(1024, 5, 1).encoding();
        Map<String, Routine> routines = routines(largest, 1);
        check(routines, largest, 137, new Random(7));
        check(routines, largest, 13, new Random(7));
        BitMatrix small = Paper.example3().encoding();
        check(routines(small, 1), small, (1 << 20) + 3, new Random(8));
    }

    @Test
    void generationsInBulkGiveTheReferenceBytes() {
        BitMatrix matrix = Paper.example3().encoding();
        routines(matrix, 1).forEach((name, routine) -> {
            for (int size : new int[] {5, 200, 1024, 4096}) {
                byte[] packets = Plain.bytes(3 * 12 * size, size);
                byte[] out = new byte[packets.length];
                routine.runInBulk(packets, 0, out, 0, size, 3);
                Held direct = Held.in(Form.DIRECT_BUFFERS, new byte[out.length], false);
                routine.runInBulk(Held.in(Form.DIRECT_BUFFERS, packets, true).owner, 0, direct.owner, 0, size, 3);
                assertThat(direct.view.mismatch(ByteBuffer.wrap(out))).as(name).isEqualTo(-1);
                for (int at = 0; at < out.length; at += 12 * size) {
                    assertThat(Arrays.copyOfRange(out, at, at + 12 * size))
                            .as(name)
                            .isEqualTo(Plain.multiply(matrix, Arrays.copyOfRange(packets, at, at + 12 * size)));
                }
            }
        });
    }

    @ParameterizedTest
    @MethodSource("backendNames")
    void manyThreadsGetTheReferenceBytesWhileTheTiersChange(String name) throws Exception {
        BitMatrix matrix = BalancedCode.forPaths(3).encoding();
        KernelBackend backend = backends().get(name);
        CompletableFuture<Routine> tuned = new CompletableFuture<>();
        KernelBackend watched = new KernelBackend() {
            @Override
            public Routine walk(StepTable table, int packetsPerBuffer) {
                return backend.walk(table, packetsPerBuffer);
            }

            @Override
            public Routine tune(XorProgram program, int packetsPerBuffer, CodeGeneration generating) {
                tuned.complete(backend.tune(program, packetsPerBuffer, generating));
                return tuned.join();
            }
        };
        TieredRoutine routine =
                new TieredRoutine(new XorRoutineSource(List.of(matrix), 1, watched), CodeGeneration.AUTO);
        AtomicBoolean settled = new AtomicBoolean();
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            List<Future<Boolean>> callers = IntStream.range(0, 8)
                    .mapToObj(caller -> threads.submit(() -> staysRight(routine, matrix, caller, settled)))
                    .toList();
            Future<?> warming = null;
            try {
                warming = threads.submit(tuned.get(2, TimeUnit.MINUTES)::warmUp);
                warming.get(15, TimeUnit.SECONDS);
            } catch (java.util.concurrent.TimeoutException theJitIsSlowUnderEmulation) {
                assertThat(tuned).isCompleted();
                warming.cancel(true);
            } finally {
                settled.set(true);
            }
            for (Future<Boolean> caller : callers) {
                assertThat(caller.get()).isTrue();
            }
        } finally {
            threads.shutdownNow();
        }
    }

    static Set<String> backendNames() {
        return backends().keySet();
    }

    private static boolean staysRight(TieredRoutine routine, BitMatrix matrix, int caller, AtomicBoolean settled)
            throws InterruptedException {
        int size = new int[] {40, 1400, 4096}[caller % 3];
        byte[] packets = Plain.bytes(6 * size, caller);
        ByteBuffer expected = ByteBuffer.wrap(Plain.multiply(matrix, packets));
        Held in = Held.in(caller % 2 == 0 ? Form.ARRAYS : Form.DIRECT_BUFFERS, packets, true);
        Held out = Held.in(caller % 4 < 2 ? Form.ARRAYS : Form.DIRECT_BUFFERS, packets, false);
        for (int call = 0, afterwards = 0; afterwards < 100; call++, afterwards += settled.get() ? 1 : 0) {
            out.view.put(0, packets);
            routine.run(in.owner, 0, out.owner, 0, size);
            if (out.view.mismatch(expected) >= 0) {
                return false;
            }
            if (call % 50 == 49) {
                // Leaves the JIT some of the CPU.
                Thread.sleep(2);
            }
        }
        return true;
    }

    @Test
    void aMatrixTooLargeForOneShortNativeCallGivesTheReferenceBytes() {
        Random random = new Random(10);
        BitMatrix matrix = Plain.matrix(400, 400, 0.5, random);
        Map<String, Routine> routines = new LinkedHashMap<>();
        backends().forEach((name, backend) -> routines.put(name, backend.walk(StepTable.ofRows(matrix), 1)));
        for (int size : new int[] {0, 7, 2100}) {
            check(routines, matrix, size, random);
        }
        routines.replaceAll((name, unused) -> backends().get(name).walk(StepTable.ofRows(matrix), 8));
        checkSeparate(routines, matrix, 8, 1024, random);
    }

    /** A buffer that is too short fails in whichever code reads it first. */
    @ParameterizedTest
    @ValueSource(ints = {6, 32})
    @EnabledForJreRange(minVersion = 24)
    void theVectorKernelRunsItsGeneratedLoops(int packets) {
        assumeTrue(Kernel.VECTOR.isAvailable());
        Routine routine = new VectorBackend()
                .tune(ProgramPlanner.plan(BalancedCode.random(packets, 5, 1).decoding()), 1, CodeGeneration.ALWAYS);
        ByteBuffer tooShort = ByteBuffer.allocateDirect(1);
        Throwable thrown = catchThrowable(() -> routine.run(tooShort, 0, tooShort, 0, 1408));
        assertThat(thrown.getStackTrace())
                .extracting(StackTraceElement::getClassName)
                .anyMatch(name -> name.contains("ByteVector") || name.endsWith("RowLoops"));
    }
}
