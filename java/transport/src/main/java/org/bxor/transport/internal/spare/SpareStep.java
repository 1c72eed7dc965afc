package org.bxor.transport.internal.spare;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.bxor.BitMatrix;
import org.bxor.Kernel;
import org.bxor.Multiplier;
import org.bxor.network.Hop;
import org.bxor.transport.internal.flow.Generation;
import org.jspecify.annotations.Nullable;

/** Makes a hop's packets from whichever of its inputs have arrived, with zeros for the others. Copies are views; the rest is the engine's. */
final class SpareStep {
    /** As long as the longest packet. */
    private static final byte[] ZEROS = new byte[1 << 16];

    /** So many packets of one input that are sent on as they are. */
    private record Copy(int input, int firstRow, int rows) {}

    private final BitMatrix step;
    private final int[] inputRows;
    private final int bitmapBytes;
    private final ByteBuffer planned;
    private final Multiplier multiplier;
    private final List<Copy> copies = new ArrayList<>();

    SpareStep(Hop hop, int[] inputRows, Kernel kernel) {
        this.inputRows = inputRows;
        step = hop.step();
        bitmapBytes = Math.ceilDiv(hop.carries().columns(), Byte.SIZE);
        planned = HeldFrame.bitmapsOf(hop.carries());
        multiplier = Multiplier.of(step, kernel);
        for (int row = 0; row < step.rows() && step.ones() == step.rows(); row++) {
            addCopy(step.row(row).nextSetBit(0));
        }
    }

    private void addCopy(int column) {
        int input = 0;
        int row = column;
        while (row >= inputRows[input]) {
            row -= inputRows[input++];
        }
        Copy last = copies.isEmpty() ? null : copies.getLast();
        if (last != null && last.input == input && last.firstRow + last.rows == row) {
            copies.set(copies.size() - 1, new Copy(input, last.firstRow, last.rows + 1));
        } else {
            copies.add(new Copy(input, row, 1));
        }
    }

    /** The packets, in buffers that the caller releases. */
    List<ByteBuf> packets(List<@Nullable HeldFrame> inputs, int size) {
        List<ByteBuf> parts = new ArrayList<>();
        for (Copy copy : copies) {
            HeldFrame input = inputs.get(copy.input);
            if (input != null) {
                parts.add(input.generation().packets().retainedSlice(copy.firstRow * size, copy.rows * size));
            }
            for (int row = 0; input == null && row < copy.rows; row++) {
                parts.add(Unpooled.wrappedBuffer(ZEROS, 0, size));
            }
        }
        if (copies.isEmpty()) {
            parts.add(Generation.allocate(step.rows() * size));
            multiply(inputs, size, Generation.segmentOf(parts.getFirst()));
        }
        return parts;
    }

    private void multiply(List<@Nullable HeldFrame> inputs, int size, MemorySegment out) {
        HeldFrame only = inputs.size() == 1 ? inputs.getFirst() : null;
        if (only != null) {
            multiplier.apply(only.generation().segment(), out);
            return;
        }
        MemorySegment zeros = MemorySegment.ofArray(ZEROS).asSlice(0, size);
        List<MemorySegment> packets = new ArrayList<>();
        for (int i = 0; i < inputRows.length; i++) {
            HeldFrame input = inputs.get(i);
            packets.addAll(
                    input == null
                            ? Collections.nCopies(inputRows[i], zeros)
                            : HeldFrame.packetsOf(input.generation().segment(), size));
        }
        multiplier.apply(
                packets.toArray(MemorySegment[]::new),
                HeldFrame.packetsOf(out, size).toArray(MemorySegment[]::new));
    }

    /** The same step on the inputs' bitmaps gives those of the packets. */
    ByteBuffer combinations(List<@Nullable HeldFrame> inputs) {
        if (inputs.stream().allMatch(input -> input != null && input.isAsPlanned())) {
            return planned;
        }
        byte[] held = new byte[step.columns() * bitmapBytes];
        for (int i = 0, at = 0; i < inputRows.length; at += inputRows[i++] * bitmapBytes) {
            HeldFrame input = inputs.get(i);
            if (input != null) {
                input.combinations().get(0, held, at, inputRows[i] * bitmapBytes);
            }
        }
        byte[] made = new byte[step.rows() * bitmapBytes];
        multiplier.apply(MemorySegment.ofArray(held), MemorySegment.ofArray(made));
        return ByteBuffer.wrap(made);
    }

    boolean isAsPlanned(ByteBuffer combinations) {
        return planned.equals(combinations);
    }
}
