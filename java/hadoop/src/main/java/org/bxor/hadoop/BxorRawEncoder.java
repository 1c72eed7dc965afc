package org.bxor.hadoop;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;
import org.apache.hadoop.io.erasurecode.rawcoder.DummyRawEncoder;
import org.bxor.erasure.ErasureCodec;

/** Encodes as Hadoop's {@code rs} does. {@link CoderBuffers} says why it extends the dummy. */
final class BxorRawEncoder extends DummyRawEncoder {
    static {
        CoderBuffers.checkAllAreOverridden(BxorRawEncoder.class, "encode");
    }

    private final ErasureCodec codec;

    BxorRawEncoder(ErasureCoderOptions options) {
        super(options);
        codec = SharedCodecs.of(options);
    }

    @Override
    public void encode(byte[][] inputs, byte[][] outputs) throws IOException {
        super.encode(inputs, outputs);
        try {
            codec.encode(joined(inputs, outputs, new byte[getNumAllUnits()][]));
        } catch (IllegalArgumentException overlap) {
            throw CoderBuffers.refusal(overlap);
        }
    }

    @Override
    public void encode(ByteBuffer[] inputs, ByteBuffer[] outputs) throws IOException {
        super.encode(CoderBuffers.duplicate(inputs), outputs);
        if (CoderBuffers.hasWork(outputs)) {
            try {
                codec.encode(joined(inputs, outputs, new ByteBuffer[getNumAllUnits()]));
            } catch (IllegalArgumentException overlap) {
                throw CoderBuffers.refusal(overlap);
            }
        }
        CoderBuffers.consume(inputs);
    }

    private static <T> T[] joined(T[] inputs, T[] outputs, T[] shards) {
        System.arraycopy(inputs, 0, shards, 0, inputs.length);
        System.arraycopy(outputs, 0, shards, inputs.length, outputs.length);
        return shards;
    }
}
