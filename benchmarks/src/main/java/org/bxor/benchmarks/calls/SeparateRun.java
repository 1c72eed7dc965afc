package org.bxor.benchmarks.calls;

import static java.util.Objects.requireNonNull;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.bxor.BalancedCode;
import org.bxor.Codec;
import org.bxor.Kernel;
import org.bxor.benchmarks.harness.BufferShape;
import org.bxor.benchmarks.harness.Meter;
import org.bxor.benchmarks.harness.OutputCheck;
import org.bxor.benchmarks.harness.Readings;
import org.bxor.benchmarks.harness.Timing;
import org.bxor.benchmarks.kernels.CodecDriver;
import org.bxor.benchmarks.peers.PlainLoop;
import org.bxor.benchmarks.peers.Release;
import org.bxor.benchmarks.peers.UsersLoop;
import org.bxor.cli.contest.Task;

/** One kernel on every form of buffer, with one codec for each n, in turns with a user's loop and the last release. */
public final class SeparateRun {
    static final List<String> SHAPES = List.of("12x1408", "12x65600", "32x1408", "32x65600");
    static final List<String> FORMS =
            List.of("MemorySegment", "MemorySegment[]", "ByteBuffer", "ByteBuffer[]", "byte[]", "byte[][]");
    static final String DECODE = "byte[][] decode";
    static final String LOOP = "loop";
    static final String RELEASE = "release";
    static final String GARBAGE = " garbage";

    private SeparateRun() {}

    /** Takes the kernel's name, and the release's tree. */
    public static void main(String[] args) throws Throwable {
        BiFunction<String, Integer, List<BiConsumer<Object, Object>>> release =
                Release.instantiate(Path.of(args[1]), CodecDriver.class);
        for (int packets : new int[] {12, 32}) {
            Codec codec = Codec.of(BalancedCode.random(packets, 5, 1), Kernel.valueOf(args[0]));
            BiConsumer<Object, Object> released =
                    release.apply(args[0], packets).getLast();
            for (int size : new int[] {64, 1408, 65600}) {
                measure(new BufferShape(packets, size, 5, false), codec, released);
            }
        }
    }

    private static void measure(BufferShape shape, Codec codec, BiConsumer<Object, Object> released) throws Throwable {
        byte[] source = BufferShape.randomBytes(shape.bytes());
        byte[] coded = new byte[source.length];
        ByteBuffer directSource = direct(source);
        ByteBuffer directCoded = direct(coded);
        byte[][] arrays = new byte[shape.packets()][];
        Arrays.setAll(arrays, i -> Arrays.copyOfRange(source, i * shape.size(), (i + 1) * shape.size()));
        byte[][] codedArrays = new byte[shape.packets()][shape.size()];
        byte[][] decoded = new byte[shape.packets()][shape.size()];
        ByteBuffer[] buffers = Stream.of(arrays).map(SeparateRun::direct).toArray(ByteBuffer[]::new);
        ByteBuffer[] codedBuffers =
                Stream.of(codedArrays).map(SeparateRun::direct).toArray(ByteBuffer[]::new);
        MemorySegment[] segments = Stream.of(arrays).map(BufferShape::aligned).toArray(MemorySegment[]::new);
        MemorySegment[] codedSegments =
                Stream.of(codedArrays).map(BufferShape::aligned).toArray(MemorySegment[]::new);
        MemorySegment alignedSource = BufferShape.aligned(source);
        MemorySegment alignedCoded = BufferShape.aligned(coded);
        Map<String, Task> tasks = new LinkedHashMap<>();
        tasks.put("MemorySegment", () -> codec.encode(alignedSource, alignedCoded));
        tasks.put("MemorySegment[]", () -> codec.encode(segments, codedSegments));
        tasks.put("ByteBuffer", () -> codec.encode(directSource, directCoded));
        tasks.put("ByteBuffer[]", () -> codec.encode(buffers, codedBuffers));
        tasks.put("byte[]", () -> codec.encode(source, coded));
        tasks.put(RELEASE, () -> released.accept(arrays, codedArrays));
        tasks.put("byte[][]", () -> codec.encode(arrays, codedArrays));
        // C2 would never vectorize a loop that it had first seen on short packets.
        if (shape.size() > 64) {
            tasks.put(LOOP, new UsersLoop(codec.code().decoding(), codedArrays, decoded));
        }
        tasks.put(DECODE, () -> codec.decode(codedArrays, decoded));
        // Each new form makes the JIT compile the shared code again, so the earlier forms are warmed again after it.
        for (int round = 0; round < 3; round++) {
            tasks.values().forEach(task -> Timing.warm(task, shape.size() > 1408 ? 0.07 : 0.2));
        }
        String name = shape.packets() + "x" + shape.size();
        Readings.print(name, Timing.gigabytesPerSecond(source.length, tasks));
        for (String form : FORMS) {
            Readings.print(name, Map.of(form + GARBAGE, Meter.garbageOfCall(requireNonNull(tasks.get(form)), 200)));
        }

        Arrays.stream(codedArrays).forEach(packet -> Arrays.fill(packet, (byte) 0));
        Arrays.stream(decoded).forEach(packet -> Arrays.fill(packet, (byte) 0));
        codec.encode(arrays, codedArrays);
        codec.decode(codedArrays, decoded);
        PlainLoop loop = new PlainLoop(codec.code().encoding(), MemorySegment.ofArray(source), shape.size());
        loop.run();
        MemorySegment expected = loop.output();
        for (MemorySegment whole :
                List.of(MemorySegment.ofArray(coded), MemorySegment.ofBuffer(directCoded), alignedCoded)) {
            OutputCheck.same(expected, whole, "packets end to end");
        }
        for (int i = 0; i < shape.packets(); i++) {
            OutputCheck.same(arrays[i], decoded[i], "decoded arrays");
            for (MemorySegment packet : List.of(
                    MemorySegment.ofArray(codedArrays[i]), MemorySegment.ofBuffer(codedBuffers[i]), codedSegments[i])) {
                OutputCheck.same(expected.asSlice((long) i * shape.size(), shape.size()), packet, "separate packets");
            }
        }
    }

    private static ByteBuffer direct(byte[] bytes) {
        return ByteBuffer.allocateDirect(bytes.length).put(bytes).flip();
    }
}
