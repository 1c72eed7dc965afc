import java.util.Arrays;
import org.bxor.BalancedCode;
import org.bxor.Codec;

class RoundTrip {
    public static void main(String[] args) {
        Codec codec = Codec.of(BalancedCode.forPaths(3));
        byte[] source = "Six packets go over three paths, two each.".getBytes();
        byte[] coded = new byte[source.length];
        byte[] decoded = new byte[source.length];
        codec.encode(source, coded);
        codec.decode(coded, decoded);
        System.out.println(Arrays.equals(source, decoded) + " on " + codec.kernel());
    }
}
