package org.bxor;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CodecTest {
    private static final BalancedCode CODE = Paper.example3();

    static Stream<Codec> codecs() {
        return Arrays.stream(Kernel.values()).filter(Kernel::isAvailable).map(kernel -> {
            Codec codec = Codec.of(CODE, kernel);
            assertThat(codec.kernel()).isEqualTo(kernel);
            return codec;
        });
    }

    private static byte[][] separate(byte[] packets) {
        int size = packets.length / 12;
        return IntStream.range(0, 12)
                .mapToObj(i -> Arrays.copyOfRange(packets, i * size, (i + 1) * size))
                .toArray(byte[][]::new);
    }

    @Test
    void aStrictBuildTestsAllThreeKernels() {
        assumeTrue(Boolean.getBoolean("bxor.test.strict"), "only with -Dstrict");
        for (Kernel kernel : Kernel.values()) {
            assertThat(kernel.isAvailable()).as(kernel.detail()).isTrue();
        }
        assertThat(Codec.of(CODE).kernel()).isEqualTo(Kernel.NATIVE);
    }

    @ParameterizedTest
    @MethodSource("codecs")
    void everyKindOfBufferGivesTheSameBytes(Codec codec) {
        for (int size : new int[] {0, 1, 63, 1400, 5000}) {
            byte[] source = Plain.bytes(12 * size, size);
            byte[] expected = Plain.multiply(Paper.matrix(12, Paper.RECTANGLE_INVERSE), source);
            byte[] result = Plain.bytes(source.length, -1);
            codec.encode(source, result);
            assertThat(result).isEqualTo(expected);
            codec.decode(expected, result);
            assertThat(result).isEqualTo(source);

            ByteBuffer direct = ByteBuffer.allocateDirect(source.length + 7).position(7);
            codec.encode(ByteBuffer.wrap(source).asReadOnlyBuffer(), direct);
            assertThat(direct).isEqualTo(ByteBuffer.wrap(expected));
            ByteBuffer heap = ByteBuffer.allocate(source.length + 9).position(3).limit(source.length + 3);
            codec.decode(direct, heap);
            assertThat(heap).isEqualTo(ByteBuffer.wrap(source));

            byte[][] packets = separate(Plain.bytes(source.length, -2));
            codec.encode(separate(source), packets);
            assertThat(packets).isDeepEqualTo(separate(expected));
            codec.decode(separate(expected), packets);
            assertThat(packets).isDeepEqualTo(separate(source));
        }
    }

    @ParameterizedTest
    @MethodSource("codecs")
    void unfitBuffersThrowBeforeAnythingIsWritten(Codec codec) {
        byte[] original = Plain.bytes(2400, 1);
        for (MemorySegment whole :
                List.of(MemorySegment.ofArray(new byte[2400]), Arena.ofAuto().allocate(2400))) {
            whole.copyFrom(MemorySegment.ofArray(original));
            MemorySegment first = whole.asSlice(0, 1200);
            MemorySegment second = whole.asSlice(1200);
            assertThatThrownBy(() -> codec.encode(first, first)).hasMessageContaining("overlap");
            assertThatThrownBy(() -> codec.encode(first.asReadOnly(), whole.asSlice(1199, 1200)))
                    .hasMessageContaining("overlap");
            assertThatThrownBy(() -> codec.decode(first, second.asReadOnly())).hasMessageContaining("read-only");
            assertThatThrownBy(() -> codec.encode(first, second.asSlice(12))).hasMessageContaining("1188");
            assertThatThrownBy(() -> codec.encode(first.asSlice(1), second.asSlice(1)))
                    .hasMessageContaining("not 12 packets");
            assertThat(whole.toArray(JAVA_BYTE)).isEqualTo(original);
        }
        byte[][] packets = separate(original);
        byte[][] twice = new byte[12][200];
        twice[5] = twice[4];
        assertThatThrownBy(() -> codec.encode(packets, packets)).hasMessageContaining("same array");
        assertThatThrownBy(() -> codec.encode(packets, twice)).hasMessageContaining("same array");
        assertThatThrownBy(() -> codec.encode(packets, new byte[11][200])).hasMessageContaining("not 12 and 11");
        assertThatThrownBy(() -> codec.encode(packets, new byte[12][199])).hasMessageContaining("differ in length");
    }

    @ParameterizedTest
    @MethodSource("codecs")
    void aClosedOrForeignArenaThrows(Codec codec) {
        MemorySegment heap = MemorySegment.ofArray(new byte[1200]);
        MemorySegment confined;
        try (Arena arena = Arena.ofConfined()) {
            MemorySegment segment = arena.allocate(1200);
            assertThatThrownBy(() -> CompletableFuture.runAsync(
                                    () -> codec.encode(segment, heap), task -> new Thread(task).start())
                            .join())
                    .hasCauseInstanceOf(WrongThreadException.class);
            confined = segment;
        }
        assertThatThrownBy(() -> codec.encode(confined, heap)).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> codec.encode(heap, confined)).isInstanceOf(IllegalStateException.class);
    }

    @ParameterizedTest
    @MethodSource("codecs")
    void aMappedFileWorksAndOneCutShortDoesNotCrashTheJvm(Codec codec, @TempDir Path folder) throws IOException {
        byte[] source = Plain.bytes(12 * 5000, 4);
        byte[] coded = new byte[source.length];
        try (FileChannel file = FileChannel.open(
                        Files.write(folder.resolve("mapped"), source),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE);
                Arena arena = Arena.ofConfined()) {
            MemorySegment mapped = file.map(FileChannel.MapMode.READ_WRITE, 0, source.length, arena);
            codec.encode(mapped, MemorySegment.ofArray(coded));
            assertThat(coded).isEqualTo(Plain.multiply(CODE.encoding(), source));
            if (OS.WINDOWS.isCurrentOs()) {
                // It lets nobody cut a mapped file.
                return;
            }
            file.truncate(0);
            assertThatThrownBy(() -> {
                        codec.encode(mapped, MemorySegment.ofArray(coded));
                        // The JVM may deliver this error late, at the next change of thread state.
                        Thread.sleep(1);
                    })
                    .isInstanceOf(InternalError.class);
        }
    }

    @ParameterizedTest
    @MethodSource("codecs")
    void manyGenerationsGiveTheSameBytesOnAnyExecutor(Codec codec) {
        int generation = 12 * 1400;
        byte[] source = Plain.bytes(200 * generation, 5);
        ByteBuffer expected = ByteBuffer.allocate(source.length);
        for (int at = 0; at < source.length; at += generation) {
            expected.put(Plain.multiply(CODE.encoding(), Arrays.copyOfRange(source, at, at + generation)));
        }
        Executor neverRuns = unused -> {};
        Executor rejects = unused -> {
            throw new RejectedExecutionException();
        };
        try (ExecutorService pool = Executors.newFixedThreadPool(2);
                Arena confined = Arena.ofConfined()) {
            for (Executor executor : List.of(pool, Runnable::run, neverRuns, rejects)) {
                MemorySegment coded = MemorySegment.ofArray(new byte[source.length]);
                codec.encode(MemorySegment.ofArray(source), coded, 1400, executor);
                assertThat(coded.asByteBuffer()).isEqualTo(expected.clear());
                MemorySegment decoded = confined.allocate(source.length);
                codec.decode(coded, decoded, 1400, executor);
                assertThat(decoded.mismatch(MemorySegment.ofArray(source))).isEqualTo(-1);
            }
            MemorySegment whole = MemorySegment.ofArray(source);
            assertThatThrownBy(() -> codec.encode(
                            whole.asSlice(0, 2L * generation), whole.asSlice(generation, 2L * generation), 1400, pool))
                    .hasMessageContaining("overlap");
            assertThatThrownBy(() -> codec.encode(
                            whole,
                            MemorySegment.ofArray(new byte[source.length]).asReadOnly(),
                            1400,
                            pool))
                    .hasMessageContaining("read-only");
            assertThatThrownBy(() -> codec.encode(whole, MemorySegment.ofArray(new byte[source.length]), 1401, pool))
                    .hasMessageContaining("not whole generations");
        }
    }

    @ParameterizedTest
    @MethodSource("codecs")
    void threadsShareOneCodecWithDifferentPacketSizes(Codec codec) throws Exception {
        List<Callable<Boolean>> tasks = Stream.of(100, 1024, 1400, 4096)
                .<Callable<Boolean>>map(size -> () -> {
                    byte[] source = Plain.bytes(12 * size, size);
                    byte[] expected = Plain.multiply(CODE.encoding(), source);
                    return IntStream.range(0, 1500).allMatch(unused -> {
                        byte[] coded = new byte[source.length];
                        codec.encode(source, coded);
                        return Arrays.equals(coded, expected);
                    });
                })
                .toList();
        try (ExecutorService threads = Executors.newFixedThreadPool(4)) {
            for (Future<Boolean> right : threads.invokeAll(tasks)) {
                assertThat(right.get()).isTrue();
            }
        }
    }
}
