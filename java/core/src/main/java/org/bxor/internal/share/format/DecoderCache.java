package org.bxor.internal.share.format;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.bxor.BitMatrix;
import org.bxor.Kernel;
import org.bxor.internal.engine.CachedMultiplier;
import org.bxor.internal.matrix.CauchySolver;
import org.bxor.internal.matrix.PatternCache;

/**
 * The multipliers that lead from some shares of a set to others, or to its source packets. Those of small codes are kept for
 * the whole JVM, since working them out takes longer than joining a small object. Not thread-safe.
 */
public final class DecoderCache {
    /** Larger matrices are too much to keep. */
    private static final int MAX_SHARED_PACKETS = 128;

    private static final PatternCache<Optional<CachedMultiplier>> SHARED = new PatternCache<>(32);

    private final Layout layout;
    private final Kernel kernel;
    private final PatternCache<Optional<CachedMultiplier>> multipliers;

    public DecoderCache(Layout layout, Kernel kernel) {
        this.layout = layout;
        this.kernel = kernel;
        multipliers = layout.packets() <= MAX_SHARED_PACKETS ? SHARED : new PatternCache<>(4);
    }

    /** From the packets of as many shares as are needed, to those of the targets. */
    public CachedMultiplier toShares(List<Integer> sources, List<Integer> targets) {
        return get(sources, targets, () -> Optional.of(List.of(between(sources, targets))))
                .orElseThrow();
    }

    /** To the source packets, for the code with the given rows. Returns nothing if those are not an invertible matrix. */
    public Optional<CachedMultiplier> toSource(List<Integer> sources, byte[] bitmaps) {
        return get(
                sources,
                ByteBuffer.wrap(bitmaps),
                () -> new Preamble(layout)
                        .encodingOf(bitmaps)
                        .flatMap(BitMatrix::inverse)
                        .map(decoding -> List.of(
                                between(
                                        sources,
                                        IntStream.range(0, sources.size())
                                                .boxed()
                                                .toList()),
                                decoding)));
    }

    private Optional<CachedMultiplier> get(
            List<Integer> sources, Object target, Supplier<Optional<List<BitMatrix>>> stages) {
        return multipliers.get(
                List.of(layout.phases(), layout.fieldBits(), kernel, sources, target),
                () -> stages.get().map(matrices -> new CachedMultiplier(matrices, kernel)));
    }

    private BitMatrix between(List<Integer> sources, List<Integer> targets) {
        return CauchySolver.inBits(
                Math.max(1, layout.fieldBits()),
                sources.stream().mapToInt(Integer::intValue).toArray(),
                targets.stream().mapToInt(Integer::intValue).toArray(),
                layout.phases());
    }
}
