package org.bxor.hadoop;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;
import org.apache.hadoop.io.erasurecode.rawcoder.DummyRawDecoder;
import org.bxor.erasure.ErasureCodec;
import org.jspecify.annotations.Nullable;

/** Decodes as Hadoop's {@code rs} does, from the first k inputs that are not null. {@link CoderBuffers} says why it extends the dummy. */
@SuppressWarnings("UnsynchronizedOverridesSynchronized") // It has no state to guard.
final class BxorRawDecoder extends DummyRawDecoder {
    static {
        CoderBuffers.checkAllAreOverridden(BxorRawDecoder.class, "decode");
    }

    private final ErasureCodec codec;

    BxorRawDecoder(ErasureCoderOptions options) {
        super(options);
        codec = SharedCodecs.of(options);
    }

    @Override
    @SuppressWarnings("NullAway") // Hadoop has refused null outputs.
    public void decode(byte[] @Nullable [] inputs, int[] erasedIndexes, byte[][] outputs) throws IOException {
        super.decode(inputs, erasedIndexes, outputs);
        rebuild(CoderBuffers.wrap(inputs), erasedIndexes, CoderBuffers.wrap(outputs));
    }

    @Override
    public void decode(@Nullable ByteBuffer[] inputs, int[] erasedIndexes, ByteBuffer[] outputs) throws IOException {
        super.decode(CoderBuffers.duplicate(inputs), erasedIndexes, outputs);
        rebuild(inputs, erasedIndexes, outputs);
        CoderBuffers.consume(inputs);
    }

    private void rebuild(@Nullable ByteBuffer[] inputs, int[] erasedIndexes, ByteBuffer[] outputs) {
        if (!CoderBuffers.hasWork(outputs)) {
            return;
        }
        @Nullable ByteBuffer[] shards = new ByteBuffer[inputs.length];
        boolean[] present = new boolean[inputs.length];
        for (int unit = 0, taken = 0; taken < getNumDataUnits(); unit++) {
            shards[unit] = inputs[unit];
            present[unit] = inputs[unit] != null;
            taken += present[unit] ? 1 : 0;
        }
        boolean[] wanted = new boolean[inputs.length];
        for (int i = 0; i < outputs.length; i++) {
            int unit = erasedIndexes[i];
            if (unit < 0 || unit >= inputs.length) {
                throw new ArrayIndexOutOfBoundsException(
                        "Erased index " + unit + " is not among the " + inputs.length + " units");
            }
            if (shards[unit] == null) {
                shards[unit] = outputs[i];
                wanted[unit] = true;
            }
        }
        try {
            codec.reconstruct(shards, present, wanted);
        } catch (IllegalArgumentException overlap) {
            throw CoderBuffers.refusal(overlap);
        }
        copyRepeats(shards, erasedIndexes, outputs);
    }

    /** Hadoop lets a caller ask for a unit twice, or for one that it gave. */
    @SuppressWarnings("ReferenceEquality")
    private static void copyRepeats(@Nullable ByteBuffer[] shards, int[] erasedIndexes, ByteBuffer[] outputs) {
        for (int i = 0; i < outputs.length; i++) {
            ByteBuffer unit = Objects.requireNonNull(shards[erasedIndexes[i]]);
            if (unit != outputs[i]) {
                outputs[i].put(outputs[i].position(), unit, unit.position(), unit.remaining());
            }
        }
    }
}
