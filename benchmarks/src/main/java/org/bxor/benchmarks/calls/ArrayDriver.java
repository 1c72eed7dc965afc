package org.bxor.benchmarks.calls;

import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import org.bxor.BalancedCode;
import org.bxor.Codec;
import org.bxor.Kernel;

/** Makes an encoder of separate arrays, from the name of a kernel and its n, on whichever library loaded this. */
public final class ArrayDriver implements BiFunction<String, Integer, BiConsumer<Object, Object>> {
    @Override
    public BiConsumer<Object, Object> apply(String kernel, Integer packets) {
        Codec codec = Codec.of(BalancedCode.random(packets, 5, 1), Kernel.valueOf(kernel));
        return (in, out) -> codec.encode((byte[][]) in, (byte[][]) out);
    }
}
