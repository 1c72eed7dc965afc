package org.bxor.internal.packet.relay;

import java.util.BitSet;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.bxor.internal.engine.OneShotMultiplier;
import org.bxor.internal.matrix.Span;
import org.bxor.internal.packet.format.ArrayPool;
import org.bxor.internal.packet.format.Header;
import org.bxor.internal.packet.format.PacketParser;
import org.bxor.internal.packet.format.Slots;
import org.bxor.internal.packet.generation.RankedGeneration;
import org.bxor.packet.Receipt;

/** A path of version 1, whose new packets are XORs of those that are held. */
final class MixedPath extends HeldPath {
    private final RankedGeneration held;
    private final OneShotMultiplier multiplier;
    private final Span recent;
    private int mixed;

    MixedPath(Header first, OneShotMultiplier multiplier, ArrayPool idle) {
        super(first);
        this.multiplier = multiplier;
        held = new RankedGeneration(first.shape, idle);
        recent = new Span(first.shape.packets);
    }

    @Override
    Receipt add(PacketParser packet) {
        return held.add(packet);
    }

    @Override
    Slots slots() {
        return held.slots();
    }

    /**
     * Draws among the nonzero combinations that are independent of those just made. Purely random ones would need 1.61
     * packets more than the path's rank on average; these waste less, and pass a new packet on sooner.
     */
    @Override
    Optional<byte[]> next(Random random) {
        int rank = held.rank();
        if (rank == 0) {
            return Optional.empty();
        }
        if (recent.rank() == rank) {
            recent.clear();
        }
        BitSet chosen = new BitSet();
        while (!recent.add(chosen)) {
            IntStream.range(0, rank).forEach(slot -> chosen.set(slot, random.nextBoolean()));
        }
        multiplier.clear(rank);
        multiplier.startRow();
        chosen.stream().forEach(slot -> multiplier.add(slot, 1));
        Slots sum = Slots.reusing(null, header.shape, 1);
        held.slots().sum(multiplier, sum, 0);
        header.index = rank + mixed++;
        return packetOf(sum, 0);
    }
}
