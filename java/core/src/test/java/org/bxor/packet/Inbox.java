package org.bxor.packet;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** A decoder that keeps copies of what it delivers. */
@SuppressWarnings("ByteBufferBackingArray") // They are its own.
final class Inbox {
    record Delivery(long stream, long number, ByteBuffer content) {}

    final List<Delivery> deliveries = new ArrayList<>();
    final PacketDecoder decoder;

    Inbox() {
        this(PacketOptions.defaults());
    }

    Inbox(PacketOptions options) {
        decoder = PacketDecoder.of(
                options,
                (stream, number, message) -> deliveries.add(new Delivery(
                        stream,
                        number,
                        ByteBuffer.allocate(message.remaining()).put(message).flip())));
    }

    /** Returns the messages that these packets complete. */
    List<byte[]> take(Collection<Packet> packets) {
        int before = deliveries.size();
        packets.forEach(packet -> decoder.accept(packet.bytes()));
        return deliveries.subList(before, deliveries.size()).stream()
                .map(delivery -> delivery.content.array())
                .toList();
    }
}
