package org.bxor.cli.contest;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.bxor.Kernel;
import org.bxor.erasure.ErasureCodec;
import org.bxor.erasure.Parity;

/** Compares a contender with a plain reference, which shares no code with any kernel. A fault is a {@link ContenderFailure}. */
public final class KernelCheck {
    private static final int[] LENGTHS = {
        1, 2, 3, 7, 8, 15, 16, 17, 31, 33, 63, 64, 65, 127, 129, 255, 256, 257, 511, 1023, 1025, 2049, 4096, 4099
    };
    private static final int GUARD_BYTES = 512;

    /** The reference makes about so many multiplications for one comparison. */
    private static final long MOST_PRODUCTS = 50_000_000;

    /** The groups of interleaved parity divide this. */
    private static final int GROUP = 512;

    private static final byte[][] TIMES = new byte[256][256];

    static {
        for (int a = 0; a < 256; a++) {
            for (int b = 1, doubled = a; b < 256; b++) {
                int lowest = b & -b;
                TIMES[a][b] = (byte) (b == lowest ? doubled : TIMES[a][lowest] ^ TIMES[a][b - lowest]);
                doubled = b == lowest ? (doubled << 1) ^ ((doubled >> 7) * 0x11D) : doubled;
            }
        }
    }

    private KernelCheck() {}

    /** Tries odd lengths and alignments. Each call is made twice, with new inputs in the same buffers. */
    static void probe(Product product, Contender.Coder coder) throws Throwable {
        SplittableRandom random = new SplittableRandom(1);
        for (int length : LENGTHS) {
            if ((long) length * product.inputs() * product.outputs() > MOST_PRODUCTS) {
                break;
            }
            boolean isOnHeap = product.shape().layout().isOnHeap();
            Guarded in = new Guarded(product.inputs(), length, isOnHeap, random);
            Guarded out = new Guarded(product.outputs(), length, isOnHeap, random);
            Task call = coder.on(in.packets, out.packets);
            for (int round = 0; round < 2; round++) {
                in.scramble();
                out.scramble();
                call.run();
                String when = " when " + product + " " + length + " bytes";
                in.checkUnchanged("input", true, when);
                out.checkUnchanged("output", false, when);
                compare(product, in.packets, out.packets);
            }
        }
    }

    /** For buffers that have been coded. Of very long ones it takes both ends. */
    public static void compare(Product product, Packets in, Packets out) {
        int size = in.size();
        int most = (int) Math.max(GROUP, (MOST_PRODUCTS / product.inputs() / product.outputs()) & -GROUP);
        compare(product, in, out, 0, Math.min(size, most));
        if (size > most) {
            int start = (size - most) & -GROUP;
            compare(product, in, out, start, size - start);
        }
    }

    private static void compare(Product product, Packets in, Packets out, int start, int length) {
        byte[][] expected = expected(product, in.read(start, length));
        byte[][] found = out.read(start, length);
        for (int output = 0; output < found.length; output++) {
            int at = Arrays.mismatch(expected[output], found[output]);
            if (at >= 0) {
                throw new ContenderFailure("it gives wrong bytes, first at byte %d of output %d when %s %d bytes"
                        .formatted(start + at, output, product, in.size()));
            }
        }
    }

    private static byte[][] expected(Product product, byte[][] inputs) {
        byte[][] outputs = new byte[product.outputs()][inputs[0].length];
        byte[][] matrix = product.matrix();
        if (matrix == null) {
            // Only our kernels code interleaved parity, so the plainest of them is the reference.
            ErasureCodec codec = ErasureCodec.of(
                    Parity.INTERLEAVED, product.inputs(), product.shape().weight(), Kernel.SCALAR);
            if (product.encodes()) {
                codec.encode(product.stripe(inputs, outputs));
            } else {
                codec.reconstruct(product.stripe(inputs, outputs), product.present(), product.wanted());
            }
            return outputs;
        }
        for (int row = 0; row < outputs.length; row++) {
            for (int column = 0; column < inputs.length; column++) {
                if (matrix[row][column] != 0) {
                    addProduct(TIMES[matrix[row][column] & 0xFF], inputs[column], outputs[row]);
                }
            }
        }
        return outputs;
    }

    private static void addProduct(byte[] times, byte[] input, byte[] output) {
        for (int at = 0; at < output.length; at++) {
            output[at] ^= times[input[at] & 0xFF];
        }
    }

    /** Buffers at odd addresses, with bytes around them that must not change. The JVM guards arrays itself. */
    private static final class Guarded {
        final Packets packets;
        private final ByteBuffer[] rooms;
        private final byte[][] before;
        private final int[] starts;
        private final SplittableRandom random;

        Guarded(int count, int length, boolean isOnHeap, SplittableRandom random) {
            this.random = random;
            rooms = new ByteBuffer[count];
            starts = new int[count];
            before = new byte[count][isOnHeap ? length : length + 64 + 2 * GUARD_BYTES];
            ByteBuffer[] buffers = new ByteBuffer[count];
            for (int i = 0; i < count; i++) {
                rooms[i] = isOnHeap ? ByteBuffer.allocate(length) : Packets.aligned(before[i].length);
                starts[i] = isOnHeap ? 0 : GUARD_BYTES + random.nextInt(64);
                buffers[i] = rooms[i].slice(starts[i], length);
            }
            packets = new Packets(buffers);
        }

        void scramble() {
            for (int i = 0; i < rooms.length; i++) {
                random.nextBytes(before[i]);
                rooms[i].put(0, before[i]);
            }
        }

        void checkUnchanged(String name, boolean insideToo, String when) {
            for (int i = 0; i < rooms.length; i++) {
                for (int at = -starts[i]; at < before[i].length - starts[i]; at++) {
                    boolean isInside = at >= 0 && at < packets.size();
                    if ((insideToo || !isInside) && rooms[i].get(starts[i] + at) != before[i][starts[i] + at]) {
                        throw new ContenderFailure("it "
                                + (isInside
                                        ? "changes "
                                        : at < 0 ? "writes before the start of " : "writes past the end of ")
                                + name + " " + i + when);
                    }
                }
            }
        }
    }
}
