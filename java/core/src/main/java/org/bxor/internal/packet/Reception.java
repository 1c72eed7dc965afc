package org.bxor.internal.packet;

import java.util.OptionalLong;
import org.bxor.Kernel;

/**
 * The settings of whatever receives packets.
 *
 * @param stream the one stream to take, if one was named
 * @param staleAfter how many other messages may finish after a message's last packet before it is dropped
 */
public record Reception(Kernel kernel, long memoryLimit, OptionalLong stream, int staleAfter) {}
