package org.bxor.internal.packet.generation;

import org.bxor.Kernel;
import org.bxor.internal.latin.CodeLimits;
import org.bxor.internal.packet.format.MessageShape;
import org.bxor.internal.packet.format.Slots;
import org.bxor.internal.packet.format.SparePathCoder;
import org.bxor.internal.packet.repair.Interpolation;
import org.jspecify.annotations.Nullable;

/** Rebuilds the packets of the code that a generation of version 2 has lost, from its repairs and spare paths. */
public final class PacketRebuilder {
    private final Interpolation repairs;
    private final Interpolation spares;
    private final SparePathCoder acrossPaths = new SparePathCoder();
    private final int[] sources = new int[CodeLimits.MAX_PACKETS];
    private final int[] targets = new int[CodeLimits.MAX_PACKETS];
    private @Nullable Slots rebuilt;

    public PacketRebuilder(Kernel kernel) {
        repairs = Interpolation.ofRepairs(kernel);
        spares = Interpolation.ofSpares(kernel);
    }

    /**
     * Leaves the code's n packets in the first slots of a generation of full rank. Returns false if its paths turn out
     * to hold another number of them.
     */
    public boolean rebuild(PathGeneration generation) {
        MessageShape shape = generation.slots().shape;
        boolean needsSpares = false;
        for (int path = 0; path < shape.paths + shape.spares; path++) {
            if (generation.isWhole(path)) {
                rebuildPath(generation, path);
                needsSpares |= path >= shape.paths;
            }
        }
        if (needsSpares) {
            rebuildFromSpares(generation);
        }
        return shape.paths * shape.phases == shape.packets || closeGaps(generation.slots());
    }

    private void rebuildPath(PathGeneration generation, int path) {
        Slots slots = generation.slots();
        int packets = generation.packetsOf(path);
        int lost = 0;
        for (int phase = 0; phase < packets; phase++) {
            targets[lost] = phase;
            lost += generation.indexAt(path, phase) == phase ? 0 : 1;
        }
        if (lost > 0) {
            Slots made = interpolate(generation, path, lost);
            for (int i = 0; i < lost; i++) {
                made.copy(i, slots, generation.slot(path, targets[i]));
            }
        }
        for (int phase = packets; phase < slots.shape.phases; phase++) {
            slots.clear(generation.slot(path, phase));
        }
    }

    /** Makes the packet of an index that a whole path does not hold. It lies in the first slot until the next call. */
    public Slots packetOf(PathGeneration generation, int path, int index) {
        targets[0] = index;
        return interpolate(generation, path, 1);
    }

    private Slots interpolate(PathGeneration generation, int path, int count) {
        Slots slots = generation.slots();
        int packets = generation.packetsOf(path);
        for (int phase = 0; phase < packets; phase++) {
            sources[phase] = generation.indexAt(path, phase);
        }
        repairs.set(slots.shape.bits, sources, packets, targets, count);
        Slots made = Slots.reusing(rebuilt, slots.shape, count);
        rebuilt = made;
        for (int field = 0; field < MessageShape.FIELDS; field++) {
            slots.interpolate(repairs, field, generation.slot(path, 0), made, 0);
        }
        return made;
    }

    private void rebuildFromSpares(PathGeneration generation) {
        MessageShape shape = generation.slots().shape;
        int lost = 0;
        for (int path = 0, spare = shape.paths; path < shape.paths; path++) {
            sources[path] = path;
            if (!generation.isWhole(path)) {
                while (!generation.isWhole(spare)) {
                    spare++;
                }
                sources[path] = spare++;
                targets[lost++] = path;
            }
        }
        spares.set(shape.bits, sources, shape.paths, targets, lost);
        for (int field = 0; field < MessageShape.FIELDS; field++) {
            acrossPaths.apply(spares, generation.slots(), field, sources, targets, lost);
        }
    }

    /** The slots that a shorter path leaves over have bitmaps of zeros. */
    private static boolean closeGaps(Slots slots) {
        MessageShape shape = slots.shape;
        int kept = 0;
        for (int slot = 0; slot < shape.paths * shape.phases; slot++) {
            long ones = 0;
            for (int word = 0; word * Long.SIZE < shape.packets; word++) {
                ones |= slots.bitmapWord(slot, word);
            }
            if (ones != 0) {
                slots.copy(slot, slots, kept++);
            }
        }
        return kept == shape.packets;
    }
}
