package org.bxor.internal.packet.relay;

import java.util.BitSet;
import java.util.Optional;
import java.util.Random;
import org.bxor.internal.packet.format.ArrayPool;
import org.bxor.internal.packet.format.Header;
import org.bxor.internal.packet.format.PacketParser;
import org.bxor.internal.packet.format.Slots;
import org.bxor.internal.packet.generation.PacketRebuilder;
import org.bxor.internal.packet.generation.PathGeneration;
import org.bxor.packet.Receipt;

/**
 * A path of version 2. Until it is whole, its packets can only be passed on. From then on any packet of its repair code
 * can be made, and each one that the receiver lacks is as good as any other.
 */
final class RegeneratedPath extends HeldPath {
    private final PathGeneration held;
    private final PacketRebuilder rebuilder;
    private final BitSet seen = new BitSet();
    private final BitSet sent = new BitSet();

    RegeneratedPath(Header first, PacketRebuilder rebuilder, ArrayPool idle) {
        super(first);
        this.rebuilder = rebuilder;
        held = new PathGeneration(first.shape, 1, idle);
    }

    @Override
    Receipt add(PacketParser packet) {
        Receipt receipt = held.add(packet, 0);
        if (!receipt.isRefused()) {
            seen.set(packet.header.index);
        }
        return receipt;
    }

    @Override
    Slots slots() {
        return held.slots();
    }

    @Override
    Optional<byte[]> next(Random random) {
        header.index = held.isWhole(0) ? leastLikelyHeld(random) : toPassOn(random);
        sent.set(header.index);
        int phase = held.phaseOf(0, header.index);
        return phase >= 0 ? packetOf(held.slots(), phase) : packetOf(rebuilder.packetOf(held, 0, header.index), 0);
    }

    /** One that has not been passed on yet, or else a repeat. */
    private int toPassOn(Random random) {
        BitSet fresh = (BitSet) seen.clone();
        fresh.andNot(sent);
        return fresh.isEmpty() ? anyOf(seen, random) : fresh.nextSetBit(0);
    }

    /** A repair that nobody is known to have made comes first, since the receiver may have heard the sender too. */
    private int leastLikelyHeld(Random random) {
        int indexes = 1 << header.shape.bits;
        if (sent.cardinality() == indexes) {
            sent.clear();
        }
        BitSet unsent = new BitSet();
        unsent.set(0, indexes);
        unsent.andNot(sent);
        BitSet unheard = (BitSet) unsent.clone();
        unheard.clear(0, Math.max(header.pathPackets, seen.length()));
        return unheard.isEmpty() ? anyOf(unsent, random) : unheard.length() - 1;
    }

    private static int anyOf(BitSet indexes, Random random) {
        return indexes.stream()
                .skip(random.nextInt(indexes.cardinality()))
                .findFirst()
                .orElseThrow();
    }
}
