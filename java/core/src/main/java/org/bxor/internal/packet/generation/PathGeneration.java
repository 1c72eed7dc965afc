package org.bxor.internal.packet.generation;

import java.util.Arrays;
import org.bxor.internal.packet.format.ArrayPool;
import org.bxor.internal.packet.format.BigEndian;
import org.bxor.internal.packet.format.MessageShape;
import org.bxor.internal.packet.format.PacketParser;
import org.bxor.internal.packet.format.Slots;
import org.bxor.packet.Receipt;

/**
 * A generation of version 2, or for a recoder one path of it. A path needs only as many packets as it has without
 * repairs, so a repair waits in the slot of a packet that has not come. The tables that record this lie in the same block as the slots, and are reused with it.
 */
public final class PathGeneration implements Generation {
    static final int EMPTY = -1;

    private final Slots slots;
    /** Where the tables start: two bytes for each slot, and then four for each path. */
    private final int slotTable;

    private final int pathTable;
    private int held;
    private int wholePaths;

    /** Makes room for this many paths. */
    public PathGeneration(MessageShape shape, int paths, ArrayPool idle) {
        slots = new Slots(shape, paths * shape.phases, idle.take(blockSize(shape, paths)));
        slotTable = slots.end();
        pathTable = slotTable + 2 * paths * shape.phases;
        Arrays.fill(slots.block.bytes, slotTable, pathTable + 4 * paths, (byte) 0);
    }

    private static int blockSize(MessageShape shape, int paths) {
        return (int) ArrayPool.commonSize(paths * (shape.phases * (shape.bodyBytes() + 2L) + 4));
    }

    public static long footprint(MessageShape shape) {
        return footprint(shape, shape.paths + shape.spares);
    }

    public static long footprint(MessageShape shape, int paths) {
        return 256L + blockSize(shape, paths);
    }

    @Override
    public Receipt add(PacketParser packet) {
        return add(packet, packet.header.path);
    }

    /** Keeps the parser's packet in the slots of the given path, if it is useful. */
    public Receipt add(PacketParser packet, int path) {
        int packets = packet.header.pathPackets;
        int index = packet.header.index;
        int heldOfPath = heldOf(path);
        if (heldOfPath > 0 && packetsOf(path) != packets) {
            return Receipt.INCONSISTENT;
        }
        if (heldOfPath == packets || (index < packets ? indexAt(path, index) == index : phaseOf(path, index) >= 0)) {
            return Receipt.REDUNDANT;
        }
        byte[] tables = slots.block.bytes;
        BigEndian.putChar(tables, pathTable + 4 * path, packets);
        int phase = index < packets ? index : phaseOf(path, EMPTY);
        if (indexAt(path, phase) != EMPTY) {
            int free = phaseOf(path, EMPTY);
            slots.copy(slot(path, phase), slots, slot(path, free));
            BigEndian.putChar(tables, slotTable + 2 * slot(path, free), indexAt(path, phase) + 1);
        }
        packet.copyBodyTo(slots, slot(path, phase));
        BigEndian.putChar(tables, slotTable + 2 * slot(path, phase), index + 1);
        BigEndian.putChar(tables, pathTable + 4 * path + 2, heldOfPath + 1);
        held++;
        wholePaths += heldOfPath + 1 == packets ? 1 : 0;
        return Receipt.USEFUL;
    }

    /** The first of a path's slots that holds the given index, or -1. */
    public int phaseOf(int path, int index) {
        for (int phase = 0, packets = packetsOf(path); phase < packets; phase++) {
            if (indexAt(path, phase) == index) {
                return phase;
            }
        }
        return -1;
    }

    int slot(int path, int phase) {
        return path * slots.shape.phases + phase;
    }

    /** The index of the packet in a slot, or {@link #EMPTY}. */
    int indexAt(int path, int phase) {
        return BigEndian.getChar(slots.block.bytes, slotTable + 2 * slot(path, phase)) - 1;
    }

    /** How many packets a path needs, or 0 if none has come to say so. */
    int packetsOf(int path) {
        return BigEndian.getChar(slots.block.bytes, pathTable + 4 * path);
    }

    private int heldOf(int path) {
        return BigEndian.getChar(slots.block.bytes, pathTable + 4 * path + 2);
    }

    public boolean isWhole(int path) {
        return heldOf(path) > 0 && heldOf(path) == packetsOf(path);
    }

    @Override
    public int rank() {
        return wholePaths >= slots.shape.paths ? slots.shape.packets : Math.min(held, slots.shape.packets - 1);
    }

    @Override
    public Slots slots() {
        return slots;
    }
}
