package org.bxor.transport.internal.spare;

import java.nio.ByteBuffer;
import org.bxor.transport.internal.flow.GenerationBuffer;

/**
 * One hop's packets of one generation, as they arrived. It never changes; a better one may take its place.
 *
 * @param combinations the bitmap of the source packets in each packet, end to end
 * @param isAsPlanned false if something was missing upstream
 */
record HeldFrame(GenerationBuffer generation, ByteBuffer combinations, boolean isAsPlanned) {}
