package org.bxor.internal.share.format;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import org.bxor.internal.engine.CachedMultiplier;
import org.bxor.internal.kernel.Buffers;
import org.bxor.internal.kernel.Memory;

/** Where some packets start, which lie end to end. */
public record PacketRange(ByteBuffer bytes, int offset, int packets) {
    public ByteBuffer slice(int length) {
        return bytes.slice(offset, length);
    }

    private Object owner() {
        return Memory.ownerOf(bytes);
    }

    private long start() {
        return Memory.offsetOf(bytes, offset);
    }

    /** Multiplies packets of the given size where they lie. The outputs are apart from the inputs. */
    public static void multiply(
            CachedMultiplier multiplier, List<PacketRange> inputs, List<PacketRange> outputs, int size) {
        if (inputs.size() == 1 && outputs.size() == 1) {
            PacketRange in = inputs.get(0);
            multiplier.apply(
                    in.owner(),
                    in.start(),
                    outputs.get(0).owner(),
                    outputs.get(0).start(),
                    size);
            return;
        }
        try (Buffers buffers = Buffers.borrow()) {
            buffers.setSeparate(count(inputs), count(outputs), 0);
            buffers.setLength(size);
            list(outputs, buffers, list(inputs, buffers, 0));
            multiplier.applyToChecked(buffers);
        }
    }

    private static int count(List<PacketRange> runs) {
        int count = 0;
        for (PacketRange run : runs) {
            count += run.packets;
        }
        return count;
    }

    private static int list(List<PacketRange> runs, Buffers buffers, int first) {
        int next = first;
        for (PacketRange run : runs) {
            Objects.checkFromIndexSize(run.offset, run.packets * buffers.length(), run.bytes.limit());
            for (int packet = 0; packet < run.packets; packet++) {
                buffers.set(next++, run.owner(), run.start() + packet * buffers.length());
            }
        }
        return next;
    }
}
