package org.bxor.network.internal.code;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.bxor.BalancedCode;
import org.bxor.BitMatrix;
import org.bxor.internal.latin.CodeLimits;
import org.bxor.internal.matrix.ExposureSearch;
import org.bxor.internal.matrix.GaloisField;
import org.bxor.internal.matrix.MatrixRows;
import org.bxor.network.Hop;
import org.bxor.network.internal.audit.TapTargets;
import org.bxor.network.internal.graph.Arcs;
import org.bxor.network.internal.graph.Limits;
import org.bxor.network.internal.graph.Rows;
import org.bxor.network.internal.route.Lane;
import org.bxor.network.internal.route.Routing;
import org.jspecify.annotations.Nullable;

/** Draws the balanced code in front of a routing, with more phases if need be, until no link can be spared by a spy. */
public final class CodeSearch {
    public static final long AUDIT_BUDGET = 200_000_000;

    private static final long SEARCH_BUDGET = 500_000_000;
    private static final int DRAWS_PER_SIZE = 24;
    private static final int MAX_PACKETS = 512;

    /** The code found. It is not {@code settled} if the budget ran out while a safer code might still be found */
    public record Choice(BalancedCode code, List<Hop> hops, boolean settled) {}

    private final Arcs arcs;

    private final int rate;
    private final Random random;
    private @Nullable Supplier<Choice> best;
    private int mostLinks;
    private long work;

    private CodeSearch(Arcs arcs, int rate, Random random) {
        this.arcs = arcs;

        this.rate = rate;
        this.random = random;
    }

    public static Choice run(Arcs arcs, Routing routing, int rate, Random random) {
        CodeSearch search = new CodeSearch(arcs, rate, random);
        boolean done = false;
        for (int phases = Math.min(rate, 2);
                !done
                        && phases <= GaloisField.MAX_BITS
                        && rate * phases <= (search.best == null ? Limits.PACKETS : MAX_PACKETS);
                phases++) {
            GaloisField field = new GaloisField(phases);
            done = routing.over(field)
                    .map(lanes -> search.tryField(lanes, field))
                    .orElse(false);
        }
        return requireNonNull(search.best).get();
    }

    /** Returns whether to stop. */
    private boolean tryField(List<Lane> lanes, GaloisField field) {
        int packets = rate * field.bits();
        // The links' spans in terms of the coded packets are the same for every draw.
        List<BitMatrix> spans =
                TapTargets.links(hops(lanes, field, BitMatrix.identity(packets)), packets).spans().stream()
                        .map(rows -> BitMatrix.of(packets, rows))
                        .toList();
        for (int draw = 0; draw < DRAWS_PER_SIZE && work < SEARCH_BUDGET; draw++) {
            int weight = CodeLimits.weightOfDraw(draw, DRAWS_PER_SIZE, rate, packets);
            BalancedCode code = BalancedCode.forPaths(rate, packets, weight, random.nextLong());
            List<List<BitSet>> groups = spans.stream()
                    .map(span -> MatrixRows.of(span.multiply(code.encoding())))
                    .toList();
            ExposureSearch.Result found = ExposureSearch.run(groups, packets, AUDIT_BUDGET);
            work += found.work();
            // If the smallest set that exposes anything holds everything, no code can do better.
            boolean settled = found.isExact()
                    && Rows.span(
                                            found.example().stream()
                                                    .flatMap(group -> groups.get(group).stream())
                                                    .toList(),
                                            packets)
                                    .rank()
                            == packets;
            int links = found.isExact() ? found.example().size() : found.safe();
            if (best == null || settled || links > mostLinks) {
                mostLinks = links;
                best = () -> new Choice(code, hops(lanes, field, code.encoding()), settled);
            }
            if (settled || !found.isExact()) {
                return true;
            }
        }
        return work >= SEARCH_BUDGET;
    }

    private List<Hop> hops(List<Lane> lanes, GaloisField field, BitMatrix encoding) {
        return HopBuilder.of(arcs, lanes, field, encoding).hops().orElseThrow();
    }
}
