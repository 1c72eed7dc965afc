package org.bxor.packet;

import java.nio.ByteBuffer;

/** Takes the packets of a {@link PacketEncoder}. */
@FunctionalInterface
public interface PacketConsumer {
    /**
     * Takes one packet.
     *
     * @param path the path on which to send it, from 0; spare paths come after the code's own
     * @param packet the bytes between its position and limit. It is valid only during this call, so copy what you need later
     */
    void accept(int path, ByteBuffer packet);
}
