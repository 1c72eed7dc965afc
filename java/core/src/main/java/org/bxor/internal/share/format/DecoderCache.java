package org.bxor.internal.share.format;

import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.bxor.BitMatrix;
import org.bxor.Kernel;
import org.bxor.internal.engine.Engine;
import org.bxor.internal.matrix.PatternCache;
import org.jspecify.annotations.Nullable;

/**
 * The engines that lead from some shares of a set to others, or to its source packets. Those of small codes are kept for
 * the whole JVM, since working them out takes longer than joining a small object. Not thread-safe.
 */
public final class DecoderCache {
    /** Larger matrices are too much to keep. */
    private static final int MAX_SHARED_PACKETS = 128;

    private static final PatternCache<Optional<Engine>> SHARED = new PatternCache<>(32);

    private final Layout layout;
    private final Kernel kernel;
    private final PatternCache<Optional<Engine>> engines;
    private @Nullable BitMatrix spread;

    public DecoderCache(Layout layout, Kernel kernel) {
        this.layout = layout;
        this.kernel = kernel;
        engines = layout.packets() <= MAX_SHARED_PACKETS ? SHARED : new PatternCache<>(4);
    }

    /** From the packets of as many shares as are needed, to those of the targets. */
    public Engine toShares(List<Integer> sources, List<Integer> targets) {
        return get(sources, targets, () -> {
                    List<BitSet> rows = targets.stream()
                            .flatMap(share -> ShareMatrix.rowsOf(spread(), share, layout.phases()).stream())
                            .toList();
                    return Optional.of(BitMatrix.of(layout.packets(), rows));
                })
                .orElseThrow();
    }

    /** To the source packets, for the code with the given rows. Returns nothing if those are no invertible matrix. */
    public Optional<Engine> toSource(List<Integer> sources, byte[] bitmaps) {
        return get(
                sources,
                ByteBuffer.wrap(bitmaps),
                () -> new Preamble(layout).encodingOf(bitmaps).flatMap(BitMatrix::inverse));
    }

    private Optional<Engine> get(List<Integer> sources, Object target, Supplier<Optional<BitMatrix>> fromFirstShares) {
        return engines.get(
                List.of(layout.phases(), layout.fieldBits(), layout.set().shares(), kernel, sources, target),
                () -> fromFirstShares
                        .get()
                        .map(then -> new Engine(
                                List.of(ShareMatrix.undo(spread(), sources, layout.phases()), then), kernel)));
    }

    private BitMatrix spread() {
        if (spread == null) {
            spread =
                    ShareMatrix.matrix(layout.set().need(), layout.set().shares(), layout.phases(), layout.fieldBits());
        }
        return spread;
    }
}
