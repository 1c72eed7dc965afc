package org.bxor.packet;

/** The packets of one message, which are made as they are asked for. See {@link PacketEncoder#packetsOf}. */
public interface PacketCursor {
    /**
     * Gives the consumer the next packet of each path, or in version 1 the next generation. If the consumer throws, the message ends.
     *
     * @return whether the message has more packets
     * @throws IllegalStateException if the message has ended, or its encoder has begun another
     */
    boolean next(PacketConsumer consumer);
}
