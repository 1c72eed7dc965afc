package org.bxor.cli.contest;

import java.nio.ByteBuffer;
import org.bxor.Codec;
import org.bxor.Kernel;
import org.bxor.erasure.ErasureCodec;
import org.bxor.erasure.Parity;
import org.bxor.internal.engine.CachedMultiplier;

/** One of bxor's kernels, through the public classes. */
record OurKernel(Kernel kernel) implements Contender {
    @Override
    public String detail() {
        return kernel.require().detail();
    }

    @Override
    public Coder prepare(Product product) {
        Shape shape = product.shape();
        Parity parity = shape.parity();
        return parity == null
                ? new Balanced(Codec.of(product.code(), kernel), product)
                : new Erasure(ErasureCodec.of(parity, shape.count(), shape.weight(), kernel), product);
    }

    private record Balanced(Codec codec, Product product) implements Coder {
        @Override
        public Task on(Packets in, Packets out) {
            boolean encodes = product.encodes();
            return switch (product.shape().layout()) {
                case DIRECT, ARRAY -> {
                    ByteBuffer from = in.whole();
                    ByteBuffer to = out.whole();
                    yield encodes ? () -> codec.encode(from, to) : () -> codec.decode(from, to);
                }
                case SEPARATE -> {
                    ByteBuffer[] from = in.each();
                    ByteBuffer[] to = out.each();
                    yield encodes ? () -> codec.encode(from, to) : () -> codec.decode(from, to);
                }
                case ARRAYS -> {
                    byte[][] from = in.arrays();
                    byte[][] to = out.arrays();
                    yield encodes ? () -> codec.encode(from, to) : () -> codec.decode(from, to);
                }
            };
        }

        @Override
        public void warmUp() {
            codec.warmUp();
        }

        /** A multiplier of the same matrix shares the codec's routine. */
        @Override
        public String note() {
            boolean walks = codec.kernel() == Kernel.NATIVE
                    && new CachedMultiplier(product.bits(), Kernel.NATIVE)
                            .machineCode()
                            .isEmpty();
            return walks ? product + " ran without generated code" : "";
        }
    }

    private record Erasure(ErasureCodec codec, Product product) implements Coder {
        @Override
        public Task on(Packets in, Packets out) {
            boolean[] present = product.present();
            boolean[] wanted = product.wanted();
            if (product.shape().layout().isOnHeap()) {
                byte[][] shards = product.stripe(in.arrays(), out.arrays());
                return product.encodes()
                        ? () -> codec.encode(shards)
                        : () -> codec.reconstruct(shards, present, wanted);
            }
            ByteBuffer[] shards = product.stripe(in.each(), out.each());
            return product.encodes() ? () -> codec.encode(shards) : () -> codec.reconstruct(shards, present, wanted);
        }

        @Override
        public void warmUp() {
            codec.warmUp();
        }
    }
}
