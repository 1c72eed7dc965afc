package org.bxor.internal.kernel;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.bxor.BitMatrix;
import org.bxor.internal.program.StepTable;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of trying a kernel: its backend if it works here, and either way what was found.
 *
 * @param detail worked out only on request, since most programs never ask
 */
public record Probe(@Nullable KernelBackend backend, Supplier<String> detail) {
    /** A small matrix whose second row needs an XOR. */
    public static final BitMatrix SAMPLE =
            BitMatrix.of(2, List.of(BitSet.valueOf(new long[] {0b10}), BitSet.valueOf(new long[] {0b11})));

    public static Probe refused(String reason) {
        return new Probe(null, () -> reason);
    }

    /** Accepts a backend only if it gets a small case right. */
    public static Probe selfTested(KernelBackend backend, Supplier<String> detail) {
        int length = 331;
        byte[] in = new byte[2 * length];
        new Random(1).nextBytes(in);
        byte[] expected = Arrays.copyOfRange(in, length, 3 * length);
        for (int i = 0; i < length; i++) {
            expected[length + i] = (byte) (in[i] ^ in[length + i]);
        }
        byte[] out = new byte[2 * length];
        backend.walk(StepTable.ofRows(SAMPLE), 1).run(in, 0, out, 0, length);
        return Arrays.equals(out, expected) ? new Probe(backend, detail) : refused("it failed its self-test");
    }
}
