package org.bxor.internal.kernel.natives;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.bxor.BalancedCode;
import org.bxor.BitMatrix;
import org.bxor.Form;
import org.bxor.Kernel;
import org.bxor.Paper;
import org.bxor.Plain;
import org.bxor.internal.engine.BufferChecks;
import org.bxor.internal.engine.Overlaps;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.CodeGeneration;
import org.bxor.internal.kernel.Interpreter;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.kernel.jni.NativeCalls;
import org.bxor.internal.kernel.jni.PinnedArrays;
import org.bxor.internal.kernel.vector.VectorBackend;
import org.bxor.internal.kernel.vector.VectorRoutine;
import org.bxor.internal.machine.InstructionSet;
import org.bxor.internal.program.ProgramPlanner;
import org.bxor.internal.program.StepTable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each way in which a kernel can reach buffers gives the reference bytes, and is the way that is taken. */
class RouteTest {
    private static final int[] LENGTHS = {1, 7, 8, 63, 64, 100, 513, 1408, 2049, 9001};

    private static void check(BitMatrix matrix, Form form, int length, Function<Buffers, Object> run, Object route)
            throws IOException {
        byte[] packets = Plain.bytes(matrix.columns() * length, length);
        check(packets, Plain.multiply(matrix, packets), form, length, run, route);
    }

    static void check(
            byte[] packets, byte[] expected, Form form, int length, Function<Buffers, Object> run, Object route)
            throws IOException {
        int inputs = packets.length / length;
        byte[][] contents = new byte[inputs + expected.length / length][];
        Arrays.setAll(contents, i -> Arrays.copyOfRange(packets, i % inputs * length, (i % inputs + 1) * length));
        Object[] given = form.holding(contents, inputs);
        try (Buffers buffers = Buffers.borrow()) {
            buffers.setSeparate(inputs, given.length - inputs, 0);
            buffers.expect(0, given);
            BufferChecks.addAll(buffers, 0, BufferChecks.WHOLE, String::valueOf);
            Overlaps.refuse(buffers, String::valueOf);
            assertThat(run.apply(buffers))
                    .as("the route for %s of %d bytes", form, length)
                    .isEqualTo(route);
            for (int i = 0; i < given.length; i++) {
                ByteBuffer right = ByteBuffer.wrap(
                        i < inputs ? packets : expected, (i < inputs ? i : i - inputs) * length, length);
                assertThat(Form.view(given[i]).mismatch(right))
                        .as("%s of %d bytes, buffer %d", form, length, i)
                        .isEqualTo(-1);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "6, ARRAYS, PINNED",
        "40, ARRAYS, PINNED",
        "3, ARRAY_SEGMENTS, PINNED",
        "6, HEAP_BUFFERS, PINNED",
        "20, ONE_ARRAY, PINNED",
        "6, ARRAYS_AND_DIRECT, PINNED",
        "6, ARRAYS_AND_NATIVE, PINNED",
        "6, READ_ONLY_INPUTS, COPIED",
        "6, MAPPED, COPIED",
        "6, MAPPED_BUFFERS, COPIED",
        "6, MANY_ARENAS, ADDRESSES",
        "6, SHARED, ADDRESSES",
        "20, DIRECT_BUFFERS, ADDRESSES",
        "20, NATIVE, ADDRESSES"
    })
    void nativeCodeReachesEachFormOfBuffer(int packets, Form form, SeparateCall.Route best) throws IOException {
        assumeTrue(Kernel.NATIVE.isAvailable());
        BitMatrix matrix = Plain.matrix(packets, packets, 0.5, new Random(packets));
        for (InstructionSet set : form.isSupported() ? NativeBackend.supported() : List.<InstructionSet>of()) {
            for (NativeCalls calls : NativeBackend.supportedCalls()) {
                NativeBackend backend = new NativeBackend(set, calls);
                for (Routine routine : List.of(
                        backend.walk(StepTable.ofRows(matrix), 1),
                        backend.tune(ProgramPlanner.plan(matrix), 1, CodeGeneration.ALWAYS))) {
                    for (int length : LENGTHS) {
                        boolean isShort =
                                length * (form == Form.ONE_ARRAY ? 2 * packets : 1) < SeparateCall.WORTH_PINNING;
                        boolean isCopied = best == SeparateCall.Route.PINNED && (isShort || !PinnedArrays.IS_SAFE);
                        check(
                                matrix,
                                form,
                                length,
                                ((NativeRoutine) routine)::runAndTell,
                                isCopied ? SeparateCall.Route.COPIED : best);
                    }
                }
            }
        }
    }

    /** The simple name of the loops' class, behind the wrapper that they have before Java 25. */
    private static String nameOf(Object loops) {
        return loops.toString().replaceFirst("^(?:NeverInlinedLoops\\[loops=)?[\\w.]+\\.(\\w+)@.*", "$1");
    }

    private static Function<Buffers, Object> routeOf(Interpreter interpreter) {
        return buffers -> {
            interpreter.run(buffers);
            return interpreter.routeFor(buffers);
        };
    }

    @ParameterizedTest
    @MethodSource("org.bxor.Form#supported")
    void plainJavaCopiesOnlyWhatIsNoArray(Form form) throws IOException {
        BitMatrix sparse = Paper.example3().decoding();
        Interpreter interpreter = new Interpreter(StepTable.ofRows(sparse), 1, Interpreter.FasterLoops.NONE);
        boolean areArrays = form.isArrays();
        for (int length : LENGTHS) {
            check(
                    sparse,
                    form,
                    length,
                    routeOf(interpreter),
                    areArrays
                            ? Interpreter.Route.IN_PLACE
                            : length <= 128 ? Interpreter.Route.STAGED : Interpreter.Route.TILED);
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"ARRAYS", "ONE_ARRAY", "HEAP_BUFFERS"})
    void theVectorKernelRunsDenseMatricesOnTheCallersArrays(Form form) throws IOException {
        assumeTrue(Kernel.VECTOR.isAvailable());
        BitMatrix dense = BalancedCode.random(32, 5, 1).encoding();
        Routine routine = new VectorBackend().tune(ProgramPlanner.plan(dense), 1, CodeGeneration.ALWAYS);
        for (int length : new int[] {64, 100, 2049, 2200}) {
            check(
                    dense,
                    form,
                    length,
                    buffers -> {
                        routine.run(buffers);
                        Interpreter interpreter = ((VectorRoutine) routine).interpreter();
                        return List.of(interpreter.routeFor(buffers), nameOf(interpreter.loopsInPlace(buffers)));
                    },
                    List.of(Interpreter.Route.IN_PLACE, "VectorXorLoops"));
        }
    }
}
