package org.bxor.transport.internal.hop;

import io.netty.buffer.ByteBuf;
import java.util.stream.IntStream;
import org.bxor.BitMatrix;
import org.bxor.Kernel;
import org.bxor.Multiplier;
import org.bxor.transport.internal.flow.Generation;
import org.jspecify.annotations.Nullable;

/** Makes a hop's packets from a node's generation: by the engine, or where the hop only copies, as a view of it. */
final class HopStep {
    private final int rows;
    private final int firstCopied;
    private final @Nullable Multiplier multiplier;

    /** @param matrix has a column for each packet of the node's generation */
    HopStep(BitMatrix matrix, Kernel kernel) {
        rows = matrix.rows();
        int first = matrix.row(0).nextSetBit(0);
        boolean copies = matrix.ones() == rows
                && IntStream.range(0, rows).allMatch(row -> matrix.row(row).get(first + row));
        firstCopied = first;
        multiplier = copies ? null : Multiplier.of(matrix, kernel);
    }

    /** The caller releases the result. */
    ByteBuf apply(Generation generation) {
        int size = generation.packetSize();
        if (multiplier == null) {
            return generation.packets().retainedSlice(firstCopied * size, rows * size);
        }
        ByteBuf result = Generation.allocate(rows * size);
        multiplier.apply(
                generation.segment().asSlice(0, (long) multiplier.matrix().columns() * size),
                Generation.segmentOf(result));
        return result;
    }
}
