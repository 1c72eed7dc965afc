package org.bxor.internal.packet.generation;

import org.bxor.internal.packet.format.MessageShape;
import org.bxor.internal.packet.format.PacketParser;
import org.bxor.internal.packet.format.Slots;
import org.bxor.packet.Receipt;

/** The useful packets received so far for one generation. */
public sealed interface Generation permits RankedGeneration, PathGeneration {
    /** An upper bound on the heap that a generation of this shape holds. */
    static long footprint(MessageShape shape) {
        return shape.version == 1 ? RankedGeneration.footprint(shape) : PathGeneration.footprint(shape);
    }

    /** Keeps the parser's packet if it is useful. */
    Receipt add(PacketParser packet);

    /** It is n once the generation can be solved. */
    int rank();

    Slots slots();
}
