package org.bxor.transport.internal.spare;

import java.nio.ByteBuffer;
import org.bxor.BitMatrix;
import org.bxor.transport.internal.flow.GenerationBuffer;

/**
 * One hop's packets of one generation, as they arrived. It never changes; a better one may take its place.
 *
 * @param combinations the bitmap of the source packets in each packet, end to end
 * @param isAsPlanned false if something was missing upstream
 */
record HeldFrame(GenerationBuffer generation, ByteBuffer combinations, boolean isAsPlanned) {
    /** The bitmaps of a matrix's rows, end to end. */
    static ByteBuffer bitmapsOf(BitMatrix matrix) {
        int bytes = Math.ceilDiv(matrix.columns(), Byte.SIZE);
        ByteBuffer bitmaps = ByteBuffer.allocate(matrix.rows() * bytes);
        for (int row = 0; row < matrix.rows(); row++) {
            bitmaps.put(row * bytes, matrix.row(row).toByteArray());
        }
        return bitmaps;
    }
}
