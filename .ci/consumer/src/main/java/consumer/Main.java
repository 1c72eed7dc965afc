package consumer;

import java.util.Arrays;
import java.util.Random;
import java.util.StringJoiner;
import org.bxor.BalancedCode;
import org.bxor.Codec;
import org.bxor.Kernel;

/** Prints the kernels that bring bytes back, for long enough that they generate code. */
public final class Main {
    private Main() {}

    public static void main(String[] args) {
        byte[] source = new byte[6 * 1400];
        new Random(1).nextBytes(source);
        StringJoiner working = new StringJoiner(" ");
        for (Kernel kernel : Kernel.values()) {
            if (kernel.isAvailable()) {
                Codec codec = Codec.of(BalancedCode.forPaths(3), kernel);
                byte[] coded = new byte[source.length];
                byte[] decoded = new byte[source.length];
                for (int call = 0; call < 2000; call++) {
                    codec.encode(source, coded);
                    codec.decode(coded, decoded);
                }
                working.add(Arrays.equals(source, decoded) ? kernel.name() : "wrong");
            }
        }
        System.out.println(working);
    }
}
