package org.bxor.transport.internal.spare;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.bxor.BitMatrix;
import org.bxor.Multiplier;
import org.bxor.internal.matrix.PatternCache;
import org.bxor.internal.matrix.Span;
import org.bxor.transport.internal.flow.SinkOutput;
import org.bxor.transport.internal.link.NodeLoop;
import org.jspecify.annotations.Nullable;

/** Hands each generation to a sink's output as soon as its frames have full rank, whichever they are. */
final class SpareSink {
    private static final int KEPT_SOLUTIONS = 8;

    /** The packets to use, counted through all frames held, and the matrix for them. There is none below full rank. */
    private record Solution(List<Integer> rows, @Nullable Multiplier decoder) {}

    private final NodeLoop node;
    private final SinkOutput output;
    private final Window window;
    private final int packets;
    /** By the combinations of each frame. A few patterns of loss recur. */
    private final PatternCache<Solution> solutions = new PatternCache<>(KEPT_SOLUTIONS);

    private long next;
    private boolean tookLast;
    private int bestRank;

    SpareSink(NodeLoop node, SinkOutput output, Window window) {
        this.node = node;
        this.output = output;
        this.window = window;
        packets = node.framing().plan().packets();
    }

    /** The generations handed over. */
    long next() {
        return next;
    }

    /** The highest rank that the next generation has had. */
    int bestRank() {
        return bestRank;
    }

    boolean tookLast() {
        return tookLast;
    }

    void move() {
        for (Window.Position position = window.at(next);
                position != null && !tookLast && output.hasRoom();
                position = window.at(next)) {
            List<HeldFrame> held = List.copyOf(position.frames().values());
            List<ByteBuffer> combinations =
                    held.stream().map(HeldFrame::combinations).toList();
            Solution solution = solutions.get(combinations, () -> solve(combinations));
            Multiplier decoder = solution.decoder;
            if (decoder == null) {
                bestRank = Math.max(bestRank, solution.rows.size());
                return;
            }
            output.handOver(held.stream().map(HeldFrame::generation).toList(), solution.rows, decoder);
            tookLast = position.frame().last();
            bestRank = 0;
            next++;
        }
    }

    private Solution solve(List<ByteBuffer> combinations) {
        int bytes = Math.ceilDiv(packets, Byte.SIZE);
        Span span = new Span(packets);
        List<BitSet> independent = new ArrayList<>();
        List<Integer> rows = new ArrayList<>();
        int row = 0;
        for (ByteBuffer bitmaps : combinations) {
            for (int at = 0; at < bitmaps.limit() && span.rank() < packets; at += bytes, row++) {
                BitSet combination = BitSet.valueOf(bitmaps.slice(at, bytes)).get(0, packets);
                if (span.add(combination)) {
                    independent.add(combination);
                    rows.add(row);
                }
            }
        }
        return new Solution(
                rows,
                span.rank() < packets
                        ? null
                        : Multiplier.of(
                                BitMatrix.of(packets, independent).inverse().orElseThrow(),
                                node.settings().kernel()));
    }
}
