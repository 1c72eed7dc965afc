package org.bxor.network.internal.route;

import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.bxor.internal.matrix.GaloisField;
import org.bxor.network.internal.graph.Arcs;

/**
 * One unit of an arc's capacity, which carries one packet a phase. Over GF(2^phases) that is one symbol: a sum of
 * earlier lanes into the arc's tail, each times a factor. The source's h symbols count as lanes 0 to h-1, before all
 * real ones.
 *
 * @param factors the factor of each input lane
 */
public record Lane(Arcs.Arc arc, Map<Integer, Integer> factors) {
    /** Whether the field has this many colours. */
    static boolean hasRoomFor(int colours, int symbols, GaloisField field) {
        return colours <= symbols || symbols == 1 || colours <= 1 << field.bits();
    }

    /** The factors of a colour: the identity, and below it a Cauchy matrix. Any of them are independent, up to the number of symbols. */
    static Map<Integer, Integer> colour(int colour, int symbols, GaloisField field) {
        return colour < symbols || symbols == 1
                ? Map.of(colour % symbols, 1)
                : IntStream.range(0, symbols)
                        .boxed()
                        .collect(Collectors.toMap(symbol -> symbol, symbol -> field.inverse(colour ^ symbol)));
    }
}
