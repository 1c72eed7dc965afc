package org.bxor.hadoop;

import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.hadoop.HadoopIllegalArgumentException;
import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;
import org.bxor.Kernel;
import org.bxor.erasure.ErasureCodec;
import org.bxor.erasure.Parity;

/** One codec for each k and m, so that HDFS's many short-lived coders share its loss patterns and its tuned code. */
final class SharedCodecs {
    /** As in Hadoop's own coders. */
    private static final int MAX_UNITS = 255;

    /** HDFS has at most 64 policies of its users' and five of its own. */
    private static final int MOST_KEPT = 128;

    private static final Map<Integer, ErasureCodec> CODECS = new ConcurrentHashMap<>();

    private SharedCodecs() {}

    static ErasureCodec of(ErasureCoderOptions options) {
        int data = options.getNumDataUnits();
        int parity = options.getNumParityUnits();
        if (data < 1 || parity < 0 || data > MAX_UNITS - parity) {
            throw new HadoopIllegalArgumentException("Invalid numDataUnits and numParityUnits: " + data + " and "
                    + parity + "; together they are at most " + MAX_UNITS);
        }
        if (CODECS.size() > MOST_KEPT) {
            CODECS.clear();
        }
        return CODECS.computeIfAbsent(data << Byte.SIZE | parity, key -> ErasureCodec.of(Parity.CAUCHY, data, parity));
    }

    static String describeKernel() {
        Kernel kernel = Kernel.fastest();
        return "the " + kernel.name().toLowerCase(Locale.ROOT) + " kernel: " + kernel.detail()
                + (kernel == Kernel.NATIVE ? "" : ". The native kernel is not available: " + Kernel.NATIVE.detail());
    }
}
