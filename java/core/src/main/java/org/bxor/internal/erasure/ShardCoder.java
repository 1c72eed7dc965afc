package org.bxor.internal.erasure;

import java.util.Arrays;
import java.util.OptionalInt;
import org.bxor.Kernel;
import org.bxor.internal.engine.BufferChecks;
import org.bxor.internal.kernel.Buffers;
import org.jspecify.annotations.Nullable;

/**
 * The operations of an erasure codec, on segments, byte buffers or byte arrays alike. Thread-safe. A length may be
 * {@link BufferChecks#WHOLE}.
 */
public final class ShardCoder {
    private final ParityCode code;
    private final LossPattern encoding;
    private final RecentPatterns patterns;
    private final ParityCheck check;
    private final ParityUpdate update;

    public ShardCoder(ParityCode code, Kernel kernel) {
        this.code = code;
        boolean[] dataOnly = new boolean[code.shards()];
        Arrays.fill(dataOnly, 0, code.data(), true);
        encoding = new LossPattern(code, dataOnly, null, kernel);
        patterns = new RecentPatterns(code, kernel);
        check = new ParityCheck(code, encoding, patterns);
        update = new ParityUpdate(code, kernel);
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
        try (Buffers given = Buffers.borrow()) {
            return check.agree(forReading(given, shards, offset, length));
        }
    }

    public OptionalInt findDamaged(Object[] shards, long offset, long length) {
        try (Buffers given = Buffers.borrow()) {
            return check.findDamaged(forReading(given, shards, offset, length));
        }
    }

    private Buffers forReading(Buffers given, Object[] shards, long offset, long length) {
        checkCount(shards.length, "shards");
        given.setSeparate(shards.length, 0, 0);
        given.expect(0, shards);
        BufferChecks.addAll(given, offset, length, encoding);
        return given;
    }

    public void update(int dataShard, Object before, Object after, Object[] parity) {
        update.apply(dataShard, before, after, parity);
    }

    public void warmUp() {
        encoding.warmUp();
        patterns.warmUp();
        update.warmUp();
    }

    private void checkCount(int count, String what) {
        if (count != code.shards()) {
            throw new IllegalArgumentException("expected " + code.shards() + " " + what + ", not " + count);
        }
    }
}
