package org.bxor.cli.kernel;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import org.bxor.BitMatrix;
import org.bxor.Codec;
import org.bxor.cli.terminal.JsonFields;

/** A generation of a balanced code, end to end in native memory. */
final class CodeWorkload implements Workload {
    /** Past this many multiplications, one call of ec_encode_data takes too long to be worth waiting for. */
    private static final long MAX_ISAL_PRODUCTS = 2_000_000_000;

    private final Codec codec;
    private final int size;
    private final MemorySegment source;
    private final MemorySegment coded;
    private final MemorySegment decoded;

    CodeWorkload(Codec codec, int size, Arena arena) {
        this.codec = codec;
        this.size = size;
        source = Workload.randomBytes((long) codec.code().packets() * size, 1, arena);
        coded = arena.allocate(source.byteSize(), 64);
        decoded = arena.allocate(source.byteSize(), 64);
    }

    @Override
    public Name name() {
        int packets = codec.code().packets();
        JsonFields fields = new JsonFields()
                .and("packets", packets)
                .and("weight", codec.code().weight());
        return new Name(String.valueOf(packets), size, packets + " × " + size, fields.and("packetSize", size));
    }

    @Override
    public long bytes() {
        return source.byteSize();
    }

    @Override
    public void warmUp() {
        codec.warmUp();
    }

    @Override
    public void encode() {
        codec.encode(source, coded);
    }

    @Override
    public void decode() {
        codec.decode(coded, decoded);
    }

    @Override
    public void copy() {
        decoded.copyFrom(source);
    }

    @Override
    public boolean isIntact() {
        return source.mismatch(decoded) < 0;
    }

    @Override
    public List<Runnable> isal(boolean encoding) {
        BitMatrix matrix = encoding ? codec.code().encoding() : codec.code().decoding();
        List<Runnable> ways = new ArrayList<>();
        if (Isal.canXorRows(matrix, size)) {
            ways.add(Isal.xorRows(matrix, source, coded, size));
        }
        if (bytes() * matrix.rows() <= MAX_ISAL_PRODUCTS) {
            ways.add(Isal.multiply(Isal.coefficients(matrix), source, coded, size));
        }
        return ways;
    }
}
