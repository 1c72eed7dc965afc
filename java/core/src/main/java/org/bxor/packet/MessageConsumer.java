package org.bxor.packet;

import java.nio.ByteBuffer;

/** Takes the messages of a {@link PacketDecoder}. */
@FunctionalInterface
public interface MessageConsumer {
    /**
     * Takes one message.
     *
     * @param stream the name of its stream
     * @param number its number. Each encoder counts from 0, and messages may finish in any order
     * @param message the bytes between its position and limit. It is valid only during this call, so copy what you need later
     */
    void accept(long stream, long number, ByteBuffer message);
}
