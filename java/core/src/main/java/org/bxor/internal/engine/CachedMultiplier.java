package org.bxor.internal.engine;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executor;
import java.util.function.IntFunction;
import org.bxor.BitMatrix;
import org.bxor.Kernel;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.KernelBackend;
import org.bxor.internal.kernel.Memory;
import org.bxor.internal.kernel.Probe;
import org.bxor.internal.kernel.choice.Probes;
import org.bxor.internal.matrix.ByteMatrix;
import org.bxor.internal.program.StepTable;

/** Multiplies packets by a matrix that is used many times, on the best routine that is ready. Equal matrices share theirs. Thread-safe. */
public final class CachedMultiplier {
    /** Inputs and outputs together, which leaves a few places for the sums of long rows. */
    public static final int MAX_PACKETS = StepTable.MAX_PLACES - 8;

    /** An output of this size has left the nearer caches before anyone reads it. */
    private static final long BEYOND_CACHES = 8 << 20;

    private final int inputs;
    private final int outputs;
    private final TieredRoutine routine;
    private final Names names = new Names();

    public CachedMultiplier(BitMatrix matrix, Kernel kernel) {
        this(List.of(matrix), kernel);
    }

    /** Applies the matrices one after another, the first one first. */
    public CachedMultiplier(List<BitMatrix> stages, Kernel kernel) {
        this(stages, 1, kernel);
    }

    /** For buffers in each of which {@code packetsPerBuffer} packets take turns, 64 bytes at a time. */
    public CachedMultiplier(List<BitMatrix> stages, int packetsPerBuffer, Kernel kernel) {
        long packets =
                (long) stages.get(0).columns() + stages.get(stages.size() - 1).rows();
        if (packets > MAX_PACKETS) {
            throw new IllegalArgumentException(
                    "a matrix has at most " + MAX_PACKETS + " rows and columns together, not " + packets);
        }
        inputs = stages.get(0).columns() / packetsPerBuffer;
        outputs = stages.get(stages.size() - 1).rows() / packetsPerBuffer;
        routine =
                RoutineCache.SHARED.get(new XorRoutineSource(List.copyOf(stages), packetsPerBuffer, backendOf(kernel)));
    }

    /** Multiplies byte by byte in GF(256). */
    public CachedMultiplier(ByteMatrix matrix, Kernel kernel) {
        inputs = matrix.columns();
        outputs = matrix.rows();
        routine = RoutineCache.SHARED.get(new FieldRoutineSource(matrix, backendOf(kernel)));
    }

    public static KernelBackend backendOf(Kernel kernel) {
        Probe probe = switch (kernel.require()) {
            case NATIVE -> Probes.ofNative();
            case VECTOR -> Probes.ofVector();
            case SCALAR -> Probes.ofScalar();
        };
        return requireNonNull(probe.backend());
    }

    /** Reads the inputs and overwrites the outputs, which lie end to end from an offset of each {@linkplain Memory owner}. */
    public void apply(Object in, long inOffset, Object out, long outOffset, long size) {
        long inBytes = Math.multiplyExact(size, inputs);
        long outBytes = Math.multiplyExact(size, outputs);
        Objects.checkFromIndexSize(inOffset, inBytes, Memory.size(in));
        Objects.checkFromIndexSize(outOffset, outBytes, Memory.size(out));
        BufferChecks.checkEndToEnd(in, inOffset, inBytes, out, outOffset, outBytes);
        routine.run(in, inOffset, out, outOffset, size);
    }

    /** Like {@link #apply(Object, long, Object, long, long)}, from the position of each buffer. */
    public void apply(ByteBuffer in, ByteBuffer out, long size) {
        apply(
                Memory.ownerOf(in),
                Memory.offsetOf(in, in.position()),
                Memory.ownerOf(out),
                Memory.offsetOf(out, out.position()),
                size);
    }

    /** Applies a square matrix to all the generations in so many bytes. */
    public void applyToAll(
            Object in, long inOffset, Object out, long outOffset, long bytes, long size, Executor executor) {
        long generation = size * inputs;
        if (bytes > 0) {
            BufferChecks.checkEndToEnd(in, inOffset, bytes, out, outOffset, bytes);
        }
        Batches.run(in, out, bytes, generation, executor, (offset, count) -> {
            if (bytes >= BEYOND_CACHES) {
                routine.runInBulk(in, inOffset + offset, out, outOffset + offset, size, count);
            } else {
                for (long at = offset; at < offset + count * generation; at += generation) {
                    routine.run(in, inOffset + at, out, outOffset + at, size);
                }
            }
        });
    }

    /** The same from the position of each buffer to its limit. */
    public void applyToAll(ByteBuffer in, ByteBuffer out, long size, Executor executor) {
        applyToAll(
                Memory.ownerOf(in),
                Memory.offsetOf(in, in.position()),
                Memory.ownerOf(out),
                Memory.offsetOf(out, out.position()),
                in.remaining(),
                size,
                executor);
    }

    /** Takes separate segments, byte buffers or byte arrays. */
    public void apply(Object[] in, Object[] out) {
        if (in.length != inputs || out.length != outputs) {
            throw new IllegalArgumentException("expected %d input and %d output packets, not %d and %d"
                    .formatted(inputs, outputs, in.length, out.length));
        }
        try (Buffers buffers = Buffers.borrow()) {
            buffers.setSeparate(inputs, outputs, 0);
            buffers.expect(0, in);
            buffers.expect(inputs, out);
            BufferChecks.addAll(buffers, 0, BufferChecks.WHOLE, names);
            Overlaps.refuse(buffers, names);
            routine.run(buffers);
        }
    }

    /** Takes separate buffers that have passed the {@link BufferChecks}. */
    public void applyToChecked(Buffers buffers) {
        routine.run(buffers);
    }

    /** Takes buffers end to end that are the caller's own scratch memory. */
    public void applyToChecked(Object in, long inOffset, Object out, long outOffset, long size) {
        routine.run(in, inOffset, out, outOffset, size);
    }

    /** Each function of the generated machine code that runs now, by name. */
    public Map<String, byte[]> machineCode() {
        return routine.current().machineCode();
    }

    /** Returns once this is tuned. */
    public void warmUp() {
        routine.warmUp();
    }

    private final class Names implements IntFunction<String> {
        @Override
        public String apply(int buffer) {
            return buffer < inputs ? "input " + buffer : "output " + (buffer - inputs);
        }
    }
}
