package org.bxor.internal.packet.repair;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.bxor.internal.matrix.GaloisField;
import org.jspecify.annotations.Nullable;

/** A field's logarithms, and the bit matrix of each of its nonzero elements. Immutable. */
final class FieldTables {
    private static final AtomicReferenceArray<@Nullable FieldTables> BY_BITS =
            new AtomicReferenceArray<>(Interpolation.MAX_BITS + 1);

    /** The number of nonzero elements, which is the modulus of logarithms. */
    final int order;

    final int[] logarithms;
    /** Row r of the matrix of the element with logarithm l is at {@code l * bits + r}. */
    final char[] matrixRows;

    private FieldTables(GaloisField field) {
        int bits = field.bits();
        order = (1 << bits) - 1;
        logarithms = new int[order + 1];
        matrixRows = new char[order * bits];
        for (int logarithm = 0, element = 1; logarithm < order; logarithm++, element = field.multiply(element, 2)) {
            logarithms[element] = logarithm;
            for (int row = 0; row < bits; row++) {
                matrixRows[logarithm * bits + row] = (char) field.matrixRow(element, row);
            }
        }
    }

    static FieldTables of(int bits) {
        FieldTables tables = BY_BITS.get(bits);
        if (tables == null) {
            tables = new FieldTables(new GaloisField(bits));
            BY_BITS.set(bits, tables);
        }
        return tables;
    }
}
