package org.bxor.internal.erasure;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.bxor.Kernel;
import org.jspecify.annotations.Nullable;

/**
 * The loss patterns that one codec has met lately, found with no lock and no allocation. One that is pushed out costs
 * only its solving when it comes back: the engine keeps what it has learnt of a matrix.
 */
final class RecentPatterns {
    private static final long BUDGET_BYTES = 16 << 20;
    private static final int WAYS = 4;
    private static final int MOST = 256;

    private final ParityCode code;
    private final Kernel kernel;
    private final AtomicReferenceArray<@Nullable LossPattern> slots;
    private final AtomicInteger evictions = new AtomicInteger();

    RecentPatterns(ParityCode code, Kernel kernel) {
        this.code = code;
        this.kernel = kernel;

        // Half the bits that an element becomes are ones, and each may come to cost some tens of bytes.
        int bits = code.field().bits() * (code.isBytewise() ? 1 : code.field().bits());
        long bytes = 4096 + 20L * code.data() * (code.shards() - code.data()) * bits;
        slots = new AtomicReferenceArray<>(Math.clamp(BUDGET_BYTES / bytes, WAYS, MOST));
    }

    LossPattern get(boolean[] present, boolean @Nullable [] wanted) {
        int hash = LossPattern.hash(present, wanted);
        int free = -1;
        for (int way = WAYS - 1; way >= 0; way--) {
            LossPattern known = slots.get((hash + way) % slots.length());
            if (known == null) {
                free = way;
            } else if (known.matches(present, wanted)) {
                return known;
            }
        }
        LossPattern made = new LossPattern(code, present, wanted, kernel);
        slots.set((hash + (free >= 0 ? free : evictions.getAndIncrement() & (WAYS - 1))) % slots.length(), made);
        return made;
    }

    void warmUp() {
        for (int slot = 0; slot < slots.length(); slot++) {
            LossPattern known = slots.get(slot);
            if (known != null) {
                known.warmUp();
            }
        }
    }
}
