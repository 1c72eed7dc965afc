package org.bxor.internal.kernel.ffm;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import org.bxor.BalancedCode;
import org.bxor.Codec;
import org.bxor.Kernel;
import org.junit.jupiter.api.Test;

class StackOverflowTest {
    private final Codec codec = Codec.of(BalancedCode.forPaths(3));
    private final MemorySegment in = Arena.ofAuto().allocate(6 * 4099).fill((byte) 1);
    private final MemorySegment out = Arena.ofAuto().allocate(6 * 4099);
    private int overflows;

    /** Calls from the deepest frame first, and then from each one above it until a call fits. */
    @SuppressWarnings("InfiniteRecursion")
    private void descend() {
        try {
            descend();
        } catch (StackOverflowError full) {
            overflows++;
            codec.encode(in, out);
        }
    }

    @Test
    void aCallNearTheEndOfTheStackEitherWorksOrThrows() throws InterruptedException {
        assumeTrue(Kernel.NATIVE.isAvailable());
        codec.warmUp();
        for (int call = 0; call < 30_000; call++) {
            codec.encode(in, out);
        }
        byte[] right = out.toArray(JAVA_BYTE);
        for (int round = 0; round < 20; round++) {
            out.fill((byte) 7);
            Thread thread = Thread.ofPlatform().daemon().stackSize(256 << 10).start(this::descend);
            assertThat(thread.join(Duration.ofSeconds(60))).isTrue();
            assertThat(out.toArray(JAVA_BYTE)).isEqualTo(right);
        }
        assertThat(overflows).isGreaterThanOrEqualTo(20);
    }
}
