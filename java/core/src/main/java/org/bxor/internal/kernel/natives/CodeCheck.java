package org.bxor.internal.kernel.natives;

import static org.bxor.internal.kernel.Routine.LINE;
import static org.bxor.internal.kernel.jni.NativeProgram.TILE;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.kernel.jni.NativeMemory;
import org.bxor.internal.kernel.jni.NativeProgram;
import org.bxor.internal.program.XorProgram;

/**
 * The symbolic check ends at the program. This one covers the register allocator and the emitter, on this CPU, at
 * sizes that reach each form of the code. It also links the calls, so that no caller waits for that.
 */
final class CodeCheck {
    private static final int PAGE = 8 * TILE;

    private CodeCheck() {}

    /** Throws unless generated code gives the bytes of another routine for the same program. */
    static void compare(Routine generated, Routine trusted, XorProgram program, int packetsPerBuffer) {
        int inputs = program.inputs() / packetsPerBuffer;
        int outputs = program.outputs() / packetsPerBuffer;
        for (int length : packetsPerBuffer == 1
                ? new int[] {LINE, TILE, 2 * TILE, PAGE}
                : new int[] {packetsPerBuffer * LINE, PAGE}) {
            if ((long) length * (inputs + outputs) > NativeProgram.BYTES_PER_CALL) {
                break;
            }
            byte[] sample = new byte[inputs * length];
            new SplittableRandom(1).nextBytes(sample);
            try (NativeMemory source = new NativeMemory(sample.length);
                    NativeMemory target = new NativeMemory(outputs * length)) {
                ByteBuffer in = source.bytes.put(0, sample);
                ByteBuffer out = target.bytes;
                trusted.run(in, 0, out, 0, length);
                byte[] expected = takeFrom(out);
                generated.run(in, 0, out, 0, length);
                checkSame(expected, out);
                try (Buffers buffers = Buffers.borrow()) {
                    buffers.setEndToEnd(in, 0, inputs, out, 0, outputs, length);
                    generated.run(buffers);
                }
                checkSame(expected, out);
                generated.runInBulk(in, 0, out, 0, length, 1);
                checkSame(expected, out);
            }
        }
    }

    /** Leaves zeros behind. */
    private static byte[] takeFrom(ByteBuffer out) {
        byte[] bytes = new byte[out.capacity()];
        out.get(0, bytes).put(0, new byte[bytes.length]);
        return bytes;
    }

    private static void checkSame(byte[] expected, ByteBuffer out) {
        if (!Arrays.equals(expected, takeFrom(out))) {
            throw new IllegalStateException("generated code gives wrong bytes; please report this");
        }
    }
}
