package org.bxor.benchmarks.kernels;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.bxor.BalancedCode;
import org.bxor.Codec;
import org.bxor.Kernel;

/**
 * Makes a codec from the name of its kernel and its n, on whichever library loaded this. It gives three calls: encode and
 * decode on segments, and encode on separate arrays.
 */
public final class CodecDriver implements BiFunction<String, Integer, List<BiConsumer<Object, Object>>> {
    @Override
    public List<BiConsumer<Object, Object>> apply(String kernel, Integer packets) {
        Codec codec = Codec.of(BalancedCode.random(packets, 5, 1), Kernel.valueOf(kernel));
        return List.of(
                (in, out) -> codec.encode((MemorySegment) in, (MemorySegment) out),
                (in, out) -> codec.decode((MemorySegment) in, (MemorySegment) out),
                (in, out) -> codec.encode((byte[][]) in, (byte[][]) out));
    }
}
