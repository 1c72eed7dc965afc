package org.bxor.benchmarks.peers;

import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.hadoop.io.erasurecode.ErasureCoderOptions;
import org.apache.hadoop.io.erasurecode.rawcoder.RSRawDecoder;
import org.apache.hadoop.io.erasurecode.rawcoder.RSRawEncoder;
import org.bxor.benchmarks.harness.BufferShape;
import org.bxor.benchmarks.harness.OutputCheck;
import org.jspecify.annotations.Nullable;

/** Hadoop's Reed–Solomon coder in Java. Decoding rebuilds as many of the first data units as there are parity units. */
public final class Hadoop {
    private final RSRawEncoder encoder;
    private final RSRawDecoder decoder;
    private final byte[][] data;
    private final byte[][] parity;
    private final byte[] @Nullable [] survivors;
    private final int[] erased;
    private final byte[][] rebuilt;

    public Hadoop(int dataUnits, int parityUnits, int size) throws IOException {
        ErasureCoderOptions options = new ErasureCoderOptions(dataUnits, parityUnits);
        encoder = new RSRawEncoder(options);
        decoder = new RSRawDecoder(options);
        data = new byte[dataUnits][];
        Arrays.setAll(data, unit -> Arrays.copyOf(BufferShape.randomBytes(size + unit), size));
        parity = new byte[parityUnits][size];
        rebuilt = new byte[parityUnits][size];
        erased = IntStream.range(0, parityUnits).toArray();
        survivors = new byte[dataUnits + parityUnits][];
        System.arraycopy(data, parityUnits, survivors, parityUnits, dataUnits - parityUnits);
        System.arraycopy(parity, 0, survivors, dataUnits, parityUnits);
        encode();
    }

    public void encode() throws IOException {
        encoder.encode(data, parity);
    }

    public void decode() throws IOException {
        decoder.decode(survivors, erased, rebuilt);
    }

    public void check() throws IOException {
        decode();
        for (int unit : erased) {
            OutputCheck.same(data[unit], rebuilt[unit], "Hadoop");
        }
    }
}
