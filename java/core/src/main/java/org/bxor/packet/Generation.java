package org.bxor.packet;

import java.nio.ByteBuffer;
import org.bxor.internal.matrix.Span;

/** The independent packets received so far for one generation. */
final class Generation {
    private final Span span;
    private final long[][] combinations;
    private final byte[] payloads;
    private final int payload;

    /** @param payloads room for the whole generation; its old content does not matter */
    Generation(Header header, byte[] payloads) {
        span = new Span(header.packets());
        combinations = new long[header.packets()][];
        payload = header.payload();
        this.payloads = payloads;
    }

    /** An upper bound on the heap that a generation of this shape holds. */
    static long footprint(Header header) {
        return 256
                + header.generationBytes()
                + header.packets() * (40L + 24L * Math.ceilDiv(header.packets(), Long.SIZE));
    }

    /** Keeps the packet if it raises the rank. */
    boolean add(Header header, ByteBuffer packet) {
        long[] combination = header.combination(packet);
        int slot = span.rank();
        if (!span.add(combination)) {
            return false;
        }
        combinations[slot] = combination;
        packet.get(header.payloadOffset(), payloads, slot * payload, payload);
        return true;
    }

    int rank() {
        return span.rank();
    }

    /** The combination of the packet that came at the given place among the useful ones. */
    long[] combination(int slot) {
        return combinations[slot];
    }

    /** The payloads end to end, in the order of their arrival. */
    byte[] payloads() {
        return payloads;
    }
}
