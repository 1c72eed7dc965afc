package org.bxor.hadoop;

import java.io.IOException;
import org.apache.hadoop.io.erasurecode.rawcoder.RSRawErasureCoderFactory;
import org.apache.hadoop.io.erasurecode.rawcoder.RawErasureCoderFactory;
import org.apache.hadoop.io.erasurecode.rawcoder.TestDecodingValidator;
import org.apache.hadoop.io.erasurecode.rawcoder.TestRSRawCoderBase;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** Hadoop's own suites for raw coders, on rs_bxor alone and crossed with rs_java. */
class HadoopSuitesTest {
    abstract static class Pair extends TestRSRawCoderBase {
        Pair(Class<? extends RawErasureCoderFactory> encoders, Class<? extends RawErasureCoderFactory> decoders) {
            encoderFactoryClass = encoders;
            decoderFactoryClass = decoders;
            // For the inherited tests that choose no code.
            prepare(null, 6, 3, new int[] {0, 1, 2}, new int[] {0});
            setAllowDump(false);
        }

        @Test
        void badBuffersAreRefused() {
            prepare(null, 6, 3, new int[] {0}, new int[] {0});
            for (boolean direct : new boolean[] {false, true}) {
                testCodingWithBadInput(direct);
                testCodingWithBadOutput(direct);
            }
        }
    }

    @Nested
    class Alone extends Pair {
        Alone() {
            super(BxorRawErasureCoderFactory.class, BxorRawErasureCoderFactory.class);
        }
    }

    @Nested
    class DecodedByHadoop extends Pair {
        DecodedByHadoop() {
            super(BxorRawErasureCoderFactory.class, RSRawErasureCoderFactory.class);
        }
    }

    @Nested
    class EncodedByHadoop extends Pair {
        EncodedByHadoop() {
            super(RSRawErasureCoderFactory.class, BxorRawErasureCoderFactory.class);
        }
    }

    @Test
    void theDatanodesValidatorAcceptsGoodDecodingAndRefusesBad() throws IOException {
        new TestDecodingValidator()
                .testValidate(BxorRawErasureCoderFactory.class, 6, 3, new int[] {2, 4}, new int[] {1});
        new TestDecodingValidator()
                .testValidateWithBadDecoding(BxorRawErasureCoderFactory.class, 6, 3, new int[] {3}, new int[] {0});
    }
}
