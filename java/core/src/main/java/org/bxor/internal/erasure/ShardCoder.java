package org.bxor.internal.erasure;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import org.bxor.Kernel;
import org.bxor.internal.engine.BufferChecks;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.Routine;
import org.bxor.internal.kernel.Scratch;
import org.jspecify.annotations.Nullable;

/**
 * The operations of an erasure codec, on segments, byte buffers or byte arrays alike. Thread-safe. A length may be
 * {@link BufferChecks#WHOLE}.
 */
public final class ShardCoder {
    /** Results that are only compared or copied are made this much at a time, so that they stay in the caches. */
    private static final int PIECE_BYTES = 16 << 10;

    private static final List<String> CHANGED_DATA = List.of("the old data", "the new data");

    private final ParityCode code;
    private final Kernel kernel;
    private final LossPattern encoding;
    private final RecentPatterns patterns;
    /** For each data shard, once it has changed: the new parity from its old and new bytes and the old parity. */
    private final AtomicReferenceArray<@Nullable ShardProduct> updates;

    private final IntFunction<String> updateNames;

    public ShardCoder(ParityCode code, Kernel kernel) {
        this.code = code;
        this.kernel = kernel;
        boolean[] dataOnly = new boolean[code.shards()];
        Arrays.fill(dataOnly, 0, code.data(), true);
        encoding = new LossPattern(code, dataOnly, null, kernel);
        patterns = new RecentPatterns(code, kernel);
        updates = new AtomicReferenceArray<>(code.data());
        updateNames = buffer -> buffer < 2 ? CHANGED_DATA.get(buffer) : "shard " + (code.data() + buffer - 2);
    }

    public void encode(Object[] shards, long offset, long length) {
        checkCount(shards.length, "shards");
        encoding.rebuild(shards, offset, length);
    }

    /** Null wants all. */
    public void reconstruct(
            @Nullable Object[] shards, boolean[] present, boolean @Nullable [] wanted, long offset, long length) {
        checkCount(shards.length, "shards");
        checkCount(present.length, "entries in present");
        if (wanted != null) {
            checkCount(wanted.length, "entries in wanted");
        }
        patterns.get(present, wanted).rebuild(shards, offset, length);
    }

    public boolean verify(Object[] shards, long offset, long length) {
        checkCount(shards.length, "shards");
        try (Buffers given = Buffers.borrow();
                Buffers piece = Buffers.borrow()) {
            given.setSeparate(shards.length, 0, 0);
            given.expect(0, shards);
            BufferChecks.addAll(given, offset, length, encoding);
            for (long start = 0; start < given.length(); start += piece.length()) {
                computePiece(encoding.product(), given, code.data(), start, piece);
                for (int i = code.data(); i < shards.length; i++) {
                    if (!given.holds(i, start, (int) piece.offset(i), (int) piece.length())) {
                        return false;
                    }
                }
            }
            return true;
        }
    }

    public void update(int dataShard, Object before, Object after, Object[] parity) {
        int parityShards = code.shards() - code.data();
        if (dataShard < 0 || dataShard >= code.data()) {
            throw new IndexOutOfBoundsException(
                    "there is no data shard " + dataShard + "; they are 0 to " + (code.data() - 1));
        }
        if (parity.length != parityShards) {
            throw new IllegalArgumentException("expected " + parityShards + " parity shards, not " + parity.length);
        }
        try (Buffers given = Buffers.borrow();
                Buffers piece = Buffers.borrow()) {
            given.setSeparate(2, parityShards, 0);
            given.owners()[0] = before;
            given.owners()[1] = after;
            given.expect(2, parity);
            BufferChecks.addAll(given, 0, BufferChecks.WHOLE, updateNames);
            BufferChecks.checkApart(given, updateNames);
            ShardProduct product = updateOf(dataShard);
            // Made now, since running out of memory at the tail would leave the parity half changed.
            var _ = piece.scratch().stage();
            for (long start = 0; start < given.length(); start += piece.length()) {
                computePiece(product, given, given.count(), start, piece);
                for (int i = 2; i < given.count(); i++) {
                    given.write(i, start, given.scratch().stage(), (int) piece.offset(parityShards + i), (int)
                            piece.length());
                }
            }
        }
    }

    /** Computes a piece of every parity shard, from the first of the given buffers into their scratch memory. */
    private void computePiece(ShardProduct product, Buffers given, int inputs, long start, Buffers piece) {
        int outputs = code.shards() - code.data();
        int group = code.field().bits() * Routine.LINE;
        int row = Math.min(PIECE_BYTES, Scratch.STAGE_BYTES / outputs) / group * group;
        piece.setSeparate(inputs, outputs, 0);
        piece.setLength(Math.min(row, given.length() - start));
        for (int i = 0; i < inputs; i++) {
            piece.set(i, given, i, start);
        }
        for (int i = 0; i < outputs; i++) {
            piece.set(inputs + i, given.scratch().stage(), (long) i * row);
        }
        product.apply(piece);
    }

    private ShardProduct updateOf(int dataShard) {
        ShardProduct known = updates.get(dataShard);
        if (known != null) {
            return known;
        }
        int parityShards = code.shards() - code.data();
        int[][] elements = new int[parityShards][2 + parityShards];
        for (int i = 0; i < parityShards; i++) {
            elements[i][0] = code.element(i, dataShard);
            elements[i][1] = elements[i][0];
            elements[i][2 + i] = 1;
        }
        ShardProduct made = new ShardProduct(code.field(), elements, kernel);
        updates.set(dataShard, made);
        return made;
    }

    public void warmUp() {
        encoding.warmUp();
        patterns.warmUp();
        for (int shard = 0; shard < updates.length(); shard++) {
            if (updates.get(shard) != null) {
                updateOf(shard).warmUp();
            }
        }
    }

    private void checkCount(int count, String what) {
        if (count != code.shards()) {
            throw new IllegalArgumentException("expected " + code.shards() + " " + what + ", not " + count);
        }
    }
}
