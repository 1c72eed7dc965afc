package org.bxor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.BitSet;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class BitMatrixTest {
    @Property(seed = "2", tries = 150)
    void productRankAndInverseAgreeWithThePlainReference(
            @ForAll @IntRange(min = 1, max = 140) int size,
            @ForAll @IntRange(min = 1, max = 140) int columns,
            @ForAll long seed) {
        Random random = new Random(seed);
        BitMatrix square = Plain.matrix(size, size, 0.5, random);
        BitMatrix wide = Plain.matrix(size, columns, random.nextDouble(), random);
        byte[] packets = Plain.bytes(8 * columns, seed);
        byte[] once = Plain.multiply(wide, packets);

        assertThat(Plain.multiply(square.multiply(wide), packets)).isEqualTo(Plain.multiply(square, once));
        assertThat(wide.rank()).isEqualTo(Plain.rank(Plain.rows(wide)));
        assertThat(square.inverse().isPresent()).isEqualTo(Plain.rank(Plain.rows(square)) == size);
        square.inverse()
                .ifPresent(inverse -> assertThat(Plain.multiply(inverse, Plain.multiply(square, once)))
                        .isEqualTo(once));
    }

    @Test
    void rowsGoInAndComeOutAsCopies() {
        BitSet row = BitSet.valueOf(new long[] {1});
        BitMatrix matrix = BitMatrix.of(1, List.of(row));
        row.clear();
        matrix.row(0).clear();
        assertThat(matrix).isEqualTo(BitMatrix.identity(1));
    }

    @Test
    void shapesThatDoNotFitAreRefused() {
        assertThatThrownBy(() -> BitMatrix.identity(2).multiply(BitMatrix.identity(3)))
                .isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> BitMatrix.identity(2).get(0, 2)).isInstanceOf(IndexOutOfBoundsException.class);
        assertThatThrownBy(() -> Paper.matrix(2, "3")).hasMessageContaining("last column is 1");
    }
}
