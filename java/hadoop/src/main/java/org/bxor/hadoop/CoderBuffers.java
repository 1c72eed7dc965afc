package org.bxor.hadoop;

import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import org.apache.hadoop.HadoopIllegalArgumentException;
import org.apache.hadoop.io.erasurecode.ECChunk;
import org.jspecify.annotations.Nullable;

/**
 * What the encoder and the decoder do to their buffers alike.
 *
 * <p>Hadoop's hooks for a coder take package-private types, which a class from another class loader cannot use. So both extend Hadoop's
 * coders that compute nothing, and override the public methods. Calling those on copies of the buffers runs Hadoop's own checks.
 */
final class CoderBuffers {
    private CoderBuffers() {}

    /** A method that a later Hadoop adds would be inherited from the coder that computes nothing, and give wrong bytes in silence. */
    static void checkAllAreOverridden(Class<?> coder, String name) {
        for (Method method : coder.getMethods()) {
            if (method.getName().equals(name)
                    && method.getDeclaringClass() != coder
                    && method.getParameterTypes()[0] != ECChunk[].class) {
                throw new LinkageError("this Hadoop has a method that rs_bxor does not know: " + method);
            }
        }
    }

    /** Views with positions of their own. */
    static @Nullable ByteBuffer[] duplicate(@Nullable ByteBuffer[] units) {
        @Nullable ByteBuffer[] views = new ByteBuffer[units.length];
        for (int i = 0; i < units.length; i++) {
            ByteBuffer unit = units[i];
            views[i] = unit == null ? null : unit.duplicate();
        }
        return views;
    }

    static @Nullable ByteBuffer[] wrap(byte[] @Nullable [] units) {
        @Nullable ByteBuffer[] views = new ByteBuffer[units.length];
        for (int i = 0; i < units.length; i++) {
            byte[] unit = units[i];
            views[i] = unit == null ? null : ByteBuffer.wrap(unit);
        }
        return views;
    }

    /** Whether a call that has passed Hadoop's checks has anything to compute. */
    static boolean hasWork(ByteBuffer[] outputs) {
        for (ByteBuffer output : outputs) {
            if (output.hasRemaining() && output.isReadOnly()) {
                throw new ReadOnlyBufferException();
            }
        }
        return outputs.length > 0 && outputs[0].hasRemaining();
    }

    static void consume(@Nullable ByteBuffer[] inputs) {
        for (ByteBuffer input : inputs) {
            if (input != null) {
                input.position(input.limit());
            }
        }
    }

    /** Hadoop's own coders do not notice an output that overlaps another unit, and write wrong bytes. */
    static HadoopIllegalArgumentException refusal(IllegalArgumentException cause) {
        HadoopIllegalArgumentException refusal =
                new HadoopIllegalArgumentException("Invalid buffer: " + cause.getMessage());
        refusal.initCause(cause);
        return refusal;
    }
}
