package org.bxor.benchmarks.versions;

import com.backblaze.erasure.ReedSolomon;
import java.nio.ByteBuffer;
import org.bxor.Kernel;

/** Each kernel on any supported Java, in turns with Backblaze's library and with the scalar kernel. */
public final class OlderJavaRun {
    static final String BACKBLAZE = "Backblaze";

    private OlderJavaRun() {}

    public static void main(String[] args) {
        CallDriver driver = new CallDriver();
        for (String shape : new String[] {"10+4 65536", "12 1408", "12 65600", "32 1408", "32 65600"}) {
            String[] words = shape.split(" ", 0);
            CallTurns turns = new CallTurns(words[0], Integer.parseInt(words[1]));
            for (Kernel kernel : Kernel.values()) {
                byte[][] arrays = turns.arrays();
                ByteBuffer[] direct = turns.direct();
                turns.add(kernel + " arrays", driver.apply(turns.nameOn(kernel.name()), arrays), arrays);
                turns.add(kernel + " direct", driver.apply(turns.nameOn(kernel.name()), direct), direct);
            }
            if (shape.contains("+")) {
                ReedSolomon peer = ReedSolomon.create(10, 4);
                byte[][] shards = turns.arrays();
                // Its parity is another.
                turns.add(BACKBLAZE, () -> peer.encodeParity(shards, 0, shards[0].length), new Object[0]);
            }
            turns.measure("", 0.8);
        }
    }
}
