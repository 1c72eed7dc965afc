package org.bxor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BalancedCodeTest {
    private static void assertBalancedAndInverse(BalancedCode code, int weight) {
        int[] inColumn = new int[code.packets()];
        for (BitSet row : Plain.rows(code.decoding())) {
            assertThat(row.cardinality()).isEqualTo(weight);
            row.stream().forEach(column -> inColumn[column]++);
        }
        assertThat(inColumn).containsOnly(weight);
        byte[] source = Plain.bytes(8 * code.packets(), 1);
        assertThat(Plain.multiply(code.decoding(), Plain.multiply(code.encoding(), source)))
                .isEqualTo(source);
    }

    @Test
    void everyPossibleSmallShapeGivesACodeThatNeedsAllItsPaths() {
        for (int paths = 1; paths <= 8; paths++) {
            for (int packets = 2 * paths; packets <= 26; packets += paths) {
                for (int weight = paths == 1 ? 1 : (paths + 1) | 1; weight < packets; weight += 2) {
                    BalancedCode code = BalancedCode.forPaths(paths, packets, weight, packets);
                    assertBalancedAndInverse(code, weight);
                    for (List<Integer> leftOut : code.paths()) {
                        List<BitSet> tapped = IntStream.range(0, packets)
                                .filter(row -> !leftOut.contains(row))
                                .mapToObj(code.encoding()::row)
                                .toList();
                        assertThat(Plain.exposed(tapped, packets)).isEmpty();
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "2, 3", "3, 5", "4, 5", "16, 17", "64, 65", "512, 513"})
    void aCodeForPathsHasTheSmallestOddWeightAboveThem(int paths, int weight) {
        BalancedCode code = BalancedCode.forPaths(paths);
        assertBalancedAndInverse(code, weight);
        assertThat(code.pathsToExpose()).isEqualTo(paths);
    }

    @ParameterizedTest
    @CsvSource({"1, 1", "2, 1", "3, 1", "16, 15", "17, 15", "1023, 1021", "1024, 1023"})
    void theHeaviestWeightIsTheorem4s(int packets, int weight) {
        assertBalancedAndInverse(BalancedCode.heaviest(packets, 3), weight);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 5, 1021})
    void theLargestGenerationWorks(int weight) {
        assertBalancedAndInverse(BalancedCode.random(1024, weight, 1), weight);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1 | 1025 | 5  | 1 to 1024 packets, not 1025
            1 | 0    | 1  | 1 to 1024 packets, not 0
            1 | 12   | 4  | singular matrix; use weight 3 or 5
            1 | 12   | 12 | use weight 11
            1 | 7    | 7  | singular matrix; use weight 5
            1 | 7    | 6  | use weight 5
            1 | 12   | 99 | exceeds the 12 packets; use weight 11
            1 | 12   | -1 | use weight 1
            3 | 12   | 4  | use weight 5
            3 | 13   | 5  | use 12 or 15 packets
            3 | 1024 | 5  | use 1023 packets
            4 | 4    | 3  | use 8 packets, not 4
            513 | 1024 | 515 | 1 to 512 paths, not 513
            """)
    void impossibleParametersAreRefusedWithTheNearestThatWork(int paths, int packets, int weight, String ending) {
        assertThatThrownBy(() -> BalancedCode.forPaths(paths, packets, weight, 0))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageEndingWith(ending);
    }

    @Property(seed = "1", tries = 100)
    void exposureAgreesWithRankInBothDirections(
            @ForAll long seed, @ForAll Balanced balanced, @ForAll @IntRange(min = 1, max = 15) int mask) {
        BalancedCode code = BalancedCode.random(12, 3, seed)
                .withPaths(Paper.lists("1 2 3; 4 5 6; 7 8 9; 10 11 12"))
                .with(balanced);
        List<Integer> tapped =
                BitSet.valueOf(new long[] {mask}).stream().boxed().toList();
        List<BitSet> rows = tapped.stream()
                .flatMap(path -> code.paths().get(path).stream())
                .map(code.encoding()::row)
                .toList();
        assertThat(code.exposedBy(tapped)).isEqualTo(Plain.exposed(rows, 12));
    }

    @Test
    void aSeedAlwaysGivesTheSameCode() {
        assertThat(BalancedCode.random(32, 5, 7))
                .isEqualTo(BalancedCode.random(32, 5, 7))
                .isNotEqualTo(BalancedCode.random(32, 5, 8));
    }

    @Test
    void pathsMustHoldEveryPacketOnce() {
        BalancedCode code = BalancedCode.forPaths(2);
        for (String paths : List.of("1 2; 3", "1 2; 2 3 4", "1 2; 3 5")) {
            assertThatThrownBy(() -> code.withPaths(Paper.lists(paths))).hasMessageContaining("exactly one path");
        }
    }
}
