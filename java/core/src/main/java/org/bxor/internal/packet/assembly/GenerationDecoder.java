package org.bxor.internal.packet.assembly;

import org.bxor.Kernel;
import org.bxor.internal.packet.format.Header;
import org.bxor.internal.packet.format.MessageShape;
import org.bxor.internal.packet.format.ReusableArray;
import org.bxor.internal.packet.format.Slots;
import org.bxor.internal.packet.generation.Generation;
import org.bxor.internal.packet.generation.PacketRebuilder;
import org.bxor.internal.packet.generation.PathGeneration;
import org.bxor.internal.packet.generation.Solver;

/** Turns a generation of full rank into its part of the message: repairs it, solves it, and opens it if it is sealed. */
final class GenerationDecoder {
    private final PacketRebuilder rebuilder;
    private final Solver solver;
    private ReusableArray source = ReusableArray.EMPTY;
    private ReusableArray opened = ReusableArray.EMPTY;

    GenerationDecoder(Kernel kernel) {
        rebuilder = new PacketRebuilder(kernel);
        solver = new Solver(kernel);
    }

    long inversions() {
        return solver.inversions();
    }

    /** Returns false if the packets, for all their right checksums, are not those of one genuine generation. */
    boolean decode(Header header, Generation generation, PartialMessage message, ReusableArray content) {
        if (generation instanceof PathGeneration paths && !rebuilder.rebuild(paths)) {
            return false;
        }
        Slots slots = solver.prepare(generation.slots());
        if (slots == null) {
            return false;
        }
        MessageShape shape = header.shape;
        int start = header.generation * shape.capacity;
        if (!shape.mode.isSealed() && start + shape.capacity <= content.bytes.length) {
            solver.solve(slots, MessageShape.PAYLOAD, content, start);
            return true;
        }
        source = source.atLeast(shape.generationBytes());
        solver.solve(slots, MessageShape.PAYLOAD, source, 0);
        int length = shape.lengthOf(header.generation);
        if (!shape.mode.isSealed()) {
            System.arraycopy(source.bytes, 0, content.bytes, start, length);
            return true;
        }
        if (message.seal == null) {
            ReusableArray keyMaterial = new ReusableArray(shape.packets * shape.keyBytes);
            solver.solve(slots, MessageShape.KEY, keyMaterial, 0);
            message.seal = header.seal(keyMaterial.bytes);
        }
        boolean last = header.generation == shape.generations - 1;
        if (start == 0) {
            return message.seal.open(0, last, source.bytes, length, content.bytes);
        }
        opened = opened.atLeast(length);
        boolean genuine = message.seal.open(header.generation, last, source.bytes, length, opened.bytes);
        System.arraycopy(opened.bytes, 0, content.bytes, start, length);
        return genuine;
    }
}
