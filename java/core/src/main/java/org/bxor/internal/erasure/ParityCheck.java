package org.bxor.internal.erasure;

import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.Predicate;
import org.bxor.Kernel;
import org.bxor.internal.engine.CachedMultiplier;
import org.bxor.internal.kernel.BufferCopies;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.matrix.ByteMatrix;
import org.jspecify.annotations.Nullable;

/** Finds out whether all shards agree, and which one is to blame. It takes checked buffers, one for each shard, and writes to none. */
final class ParityCheck {
    private static final long AGREE = -1;

    private final ParityCode code;
    private final LossPattern encoding;
    private final RecentPatterns patterns;

    private final Kernel kernel;

    /** Made when first needed. Two threads may each make one. */
    private volatile @Nullable Predicate<Buffers> comparison;

    ParityCheck(ParityCode code, LossPattern encoding, RecentPatterns patterns, Kernel kernel) {
        this.kernel = kernel;
        this.code = code;
        this.encoding = encoding;
        this.patterns = patterns;
    }

    boolean agree(Buffers shards) {
        Predicate<Buffers> known = comparison;
        if (known == null) {
            boolean hasMatrix = code.granularity() == 1 && encoding.sources() > 0;
            Predicate<Buffers> inOnePass =
                    hasMatrix ? CachedMultiplier.backendOf(kernel).matching(new ByteMatrix(code.rows())) : null;
            known = inOnePass != null ? inOnePass : this::agreeInPieces;
            comparison = known;
        }
        return known.test(shards);
    }

    private boolean agreeInPieces(Buffers shards) {
        try (Buffers piece = Buffers.borrow()) {
            return firstMismatch(encoding, shards, piece) == AGREE;
        }
    }

    /** The first mismatch names a suspect, which is to blame if all the other shards agree everywhere. */
    OptionalInt findDamaged(Buffers shards) {
        try (Buffers piece = Buffers.borrow()) {
            long start = encoding.targets() < 2 || agree(shards) ? AGREE : firstMismatch(encoding, shards, piece);
            int suspect = start == AGREE ? -1 : suspect(shards, start, piece);
            return suspect >= 0 && firstMismatch(without(suspect), shards, piece) == AGREE
                    ? OptionalInt.of(suspect)
                    : OptionalInt.empty();
        }
    }

    /** Returns where the first piece starts in which a target is not what the sources give. That piece stays computed. */
    private long firstMismatch(LossPattern pattern, Buffers shards, Buffers piece) {
        int sources = pattern.sources();
        for (long start = 0; pattern.targets() > 0 && start < shards.length(); start += piece.length()) {
            ScratchPieces.prepare(piece, sources, pattern.targets(), shards, start, code);
            for (int i = 0; i < sources; i++) {
                piece.set(i, shards, pattern.shard(i), start);
            }
            pattern.product().apply(piece);
            for (int i = sources; i < piece.count(); i++) {
                if (!BufferCopies.holds(shards, pattern.shard(i), start, (int) piece.offset(i), (int) piece.length())) {
                    return start;
                }
            }
        }
        return AGREE;
    }

    /** Damage to a shard shows in the parity shards in the ratios of that shard's column. */
    private int suspect(Buffers shards, long start, Buffers piece) {
        int[] changes = new int[encoding.targets()];
        int bit = -1;
        for (int row = 0; row < changes.length; row++) {
            byte[] difference = difference(shards, code.data() + row, start, piece, encoding.sources() + row);
            int at = bit < 0 ? Arrays.mismatch(difference, new byte[difference.length]) : -1;
            bit = at < 0 ? bit : at * Byte.SIZE + Integer.numberOfTrailingZeros(difference[at]);
            changes[row] = bit < 0 ? 0 : elementAround(bit, difference);
        }
        // With no difference left, another thread has changed the shard.
        return bit < 0 ? -1 : code.causeOf(changes);
    }

    private static byte[] difference(Buffers shards, int shard, long start, Buffers piece, int computed) {
        byte[] difference = new byte[(int) piece.length()];
        BufferCopies.read(shards, shard, start, difference, 0, difference.length);
        for (int i = 0; i < difference.length; i++) {
            difference[i] ^= shards.scratch().stage()[(int) piece.offset(computed) + i];
        }
        return difference;
    }

    /** The element to which a bit belongs. Its bits lie a line apart in a whole group, and else side by side. */
    private int elementAround(int bit, byte[] piece) {
        int bits = code.field().bits();
        int group = code.granularity();
        int apart = group > 1 && bit / Byte.SIZE < piece.length / group * group ? Routine.LINE * Byte.SIZE : 1;
        int lowest = bit - bit / apart % bits * apart;
        int element = 0;
        for (int i = 0, at = lowest; i < bits; i++, at += apart) {
            element |= (piece[at / Byte.SIZE] >> (at % Byte.SIZE) & 1) << i;
        }
        return element;
    }

    /** The pattern that gives the rest of the other shards from k of them. */
    private LossPattern without(int suspect) {
        boolean[] present = new boolean[code.shards()];
        Arrays.fill(present, 0, code.data(), true);
        if (suspect < code.data()) {
            int row = 0;
            while (code.element(row, suspect) == 0) {
                row++;
            }
            present[code.data() + row] = true;
        }
        present[suspect] = false;
        boolean[] wanted = new boolean[code.shards()];
        Arrays.fill(wanted, true);
        wanted[suspect] = false;
        return patterns.get(present, wanted);
    }
}
