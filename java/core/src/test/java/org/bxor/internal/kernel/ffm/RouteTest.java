package org.bxor.internal.kernel.ffm;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.bxor.BalancedCode;
import org.bxor.BitMatrix;
import org.bxor.Kernel;
import org.bxor.Paper;
import org.bxor.Plain;
import org.bxor.internal.engine.BufferChecks;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.CodeGeneration;
import org.bxor.internal.kernel.Interpreter;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.kernel.vector.VectorBackend;
import org.bxor.internal.kernel.vector.VectorRoutine;
import org.bxor.internal.machine.InstructionSet;
import org.bxor.internal.program.ProgramPlanner;
import org.bxor.internal.program.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Each way in which a kernel can reach buffers gives the reference bytes, and is the way that is taken. */
class RouteTest {
    private static final int[] LENGTHS = {1, 7, 8, 63, 64, 100, 513, 1408, 2049, 9001};

    enum Form {
        ARRAYS,
        ARRAY_SLICES,
        ONE_ARRAY,
        HEAP_BUFFERS,
        READ_ONLY_INPUTS,
        DIRECT_BUFFERS,
        NATIVE,
        SHARED,
        ARRAYS_AND_NATIVE,
        MAPPED;

        Object make(int buffer, boolean isInput, int length, byte[] slab, Arena shared) throws IOException {
            return switch (this) {
                case ARRAYS -> new byte[length];
                case ARRAY_SLICES ->
                    MemorySegment.ofArray(new byte[length + 99]).asSlice(buffer % 9, length);
                case ONE_ARRAY -> MemorySegment.ofArray(slab).asSlice((long) buffer * length, length);
                case HEAP_BUFFERS, READ_ONLY_INPUTS ->
                    ByteBuffer.allocate(length + 9)
                            .slice(2, length + 5)
                            .position(3)
                            .limit(3 + length);
                case DIRECT_BUFFERS ->
                    ByteBuffer.allocateDirect(length + buffer).position(buffer);
                case NATIVE -> Arena.ofAuto().allocate(length);
                case SHARED ->
                    isInput ? shared.allocate(length) : shared.allocate(length).asByteBuffer();
                case ARRAYS_AND_NATIVE ->
                    buffer % 2 == 0 ? new byte[length] : Arena.ofAuto().allocate(length);
                case MAPPED -> {
                    try (FileChannel file = FileChannel.open(
                            Files.createTempFile("bxor", ""),
                            StandardOpenOption.READ,
                            StandardOpenOption.WRITE,
                            StandardOpenOption.DELETE_ON_CLOSE)) {
                        yield file.map(FileChannel.MapMode.READ_WRITE, 0, length, shared);
                    }
                }
            };
        }
    }

    private static MemorySegment view(Object buffer) {
        return buffer instanceof byte[] array
                ? MemorySegment.ofArray(array)
                : buffer instanceof ByteBuffer bytes ? MemorySegment.ofBuffer(bytes) : (MemorySegment) buffer;
    }

    private static void check(BitMatrix matrix, Form form, int length, Function<Buffers, Object> run, Object route)
            throws IOException {
        byte[] packets = Plain.bytes(matrix.columns() * length, length);
        check(packets, Plain.multiply(matrix, packets), form, length, run, route);
    }

    static void check(
            byte[] packets, byte[] expected, Form form, int length, Function<Buffers, Object> run, Object route)
            throws IOException {
        int inputs = packets.length / length;
        Object[] given = new Object[inputs + expected.length / length];
        byte[] slab = new byte[given.length * length];
        try (Arena shared = Arena.ofShared();
                Buffers buffers = Buffers.borrow()) {
            for (int i = 0; i < given.length; i++) {
                given[i] = form.make(i, i < inputs, length, slab, shared);
                MemorySegment.copy(packets, i % inputs * length, view(given[i]), JAVA_BYTE, 0, length);
                given[i] = form == Form.READ_ONLY_INPUTS && i < inputs
                        ? ((ByteBuffer) given[i]).asReadOnlyBuffer()
                        : given[i];
            }
            buffers.setSeparate(inputs, given.length - inputs, 0);
            buffers.expect(0, given);
            BufferChecks.addAll(buffers, 0, BufferChecks.WHOLE, String::valueOf);
            BufferChecks.checkApart(buffers, String::valueOf);
            assertThat(run.apply(buffers))
                    .as("the route for %s of %d bytes", form, length)
                    .isEqualTo(route);
            for (int i = 0; i < given.length; i++) {
                MemorySegment right = MemorySegment.ofArray(i < inputs ? packets : expected)
                        .asSlice((long) (i < inputs ? i : i - inputs) * length, length);
                assertThat(view(given[i]).mismatch(right))
                        .as("%s of %d bytes, buffer %d", form, length, i)
                        .isEqualTo(-1);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "6, ARRAYS, PINNED", "12, ARRAYS, PINNED", "3, ARRAY_SLICES, PINNED", "6, HEAP_BUFFERS, PINNED",
                "20, ONE_ARRAY, PINNED",
        "6, ARRAYS_AND_NATIVE, PINNED", "20, ARRAYS, COPIED", "6, READ_ONLY_INPUTS, COPIED", "6, MAPPED, COPIED",
                "6, SHARED, COPIED",
        "20, DIRECT_BUFFERS, ADDRESSES", "20, NATIVE, ADDRESSES"
    })
    void nativeCodeReachesEachFormOfBuffer(int packets, Form form, SeparateCalls.Route route) throws IOException {
        assumeTrue(Kernel.NATIVE.isAvailable());
        BitMatrix matrix = Plain.matrix(packets, packets, 0.5, new Random(packets));
        PinnedCall.useAtOnce();
        for (InstructionSet set : NativeBackend.supported()) {
            for (Routine routine : List.of(
                    NativeRoutine.walking(Table.ofRows(matrix), 1, set),
                    new NativeBackend(set).tune(ProgramPlanner.plan(matrix), 1, CodeGeneration.ALWAYS))) {
                for (int length : LENGTHS) {
                    check(matrix, form, length, ((NativeRoutine) routine)::runAndTell, route);
                }
            }
        }
    }

    private static Function<Buffers, Object> routeOf(Interpreter interpreter) {
        return buffers -> {
            interpreter.run(buffers);
            return interpreter.routeFor(buffers);
        };
    }

    @ParameterizedTest
    @EnumSource(Form.class)
    void plainJavaCopiesOnlyWhatIsNoArray(Form form) throws IOException {
        BitMatrix sparse = Paper.example3().decoding();
        Interpreter interpreter = new Interpreter(Table.ofRows(sparse), 1, Interpreter.FasterLoops.NONE);
        boolean areArrays = EnumSet.of(Form.ARRAYS, Form.ARRAY_SLICES, Form.ONE_ARRAY, Form.HEAP_BUFFERS)
                .contains(form);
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
    @EnumSource(names = {"ARRAYS", "ARRAY_SLICES", "ONE_ARRAY", "HEAP_BUFFERS"})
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
                        return List.of(
                                interpreter.routeFor(buffers),
                                interpreter.loopsInPlace(buffers).getClass().getSimpleName());
                    },
                    List.of(Interpreter.Route.IN_PLACE, "VectorXorLoops"));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "20, 20, ONE_ARRAY, FEW_ARRAYS",
        "2, 1, ARRAY_SLICES, FEW_ARRAYS",
        "3, 3, ARRAYS_AND_NATIVE, FEW_ARRAYS",
        "2, 2, ARRAYS, FEW_ARRAYS",
        "3, 2, ARRAYS, PINNED"
    })
    void aCallThatMayAllocatePassesUpToFourArraysWithNoWarming(
            int inputs, int outputs, Form form, SeparateCalls.Route route) throws IOException {
        assumeTrue(Kernel.NATIVE.isAvailable());
        BitMatrix matrix = Plain.matrix(outputs, inputs, 0.7, new Random(inputs));
        PinnedCall.useAtOnce();
        NativeRoutine routine =
                (NativeRoutine) new NativeBackend(NativeBackend.supported().getLast())
                        .tune(ProgramPlanner.plan(matrix), 1, CodeGeneration.ALWAYS);
        for (int length : LENGTHS) {
            check(
                    matrix,
                    form,
                    length,
                    buffers -> {
                        buffers.allowGarbage();
                        return routine.runAndTell(buffers);
                    },
                    route);
        }
    }

    @Test
    void aLightMatrixOnTooManyArraysToPinRunsInJava() throws IOException {
        assumeTrue(Kernel.NATIVE.isAvailable());
        BitMatrix sparse = BalancedCode.random(32, 5, 1).decoding();
        Routine routine = new NativeBackend(NativeBackend.supported().getLast())
                .tune(ProgramPlanner.plan(sparse), 1, CodeGeneration.ALWAYS);
        check(sparse, Form.ARRAYS, 1408, ((NativeRoutine) routine)::runAndTell, SeparateCalls.Route.JAVA_LOOPS);
        check(sparse, Form.ARRAYS, 100, ((NativeRoutine) routine)::runAndTell, SeparateCalls.Route.COPIED);
    }
}
