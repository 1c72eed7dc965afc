package org.bxor.internal.packet.generation;

import java.util.OptionalLong;
import org.bxor.Kernel;

/**
 * The settings of a decoder or a recoder.
 *
 * @param stream the one stream to take, if one was named
 * @param staleAfter how many other messages may finish after a message's last packet before it is dropped
 */
public record ReceiverSettings(Kernel kernel, long memoryLimit, OptionalLong stream, long staleAfter) {}
