package org.bxor.internal.program;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.bxor.BalancedCode;
import org.bxor.BitMatrix;
import org.bxor.Paper;
import org.bxor.Plain;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProgramPlannerTest {
    /** Runs a program on bytes, apart from the symbolic check that it is tested against. */
    private static byte[] evaluate(XorProgram program, byte[] inputs) {
        byte[] values = Arrays.copyOf(inputs, program.values());
        byte[] outputs = new byte[program.outputs()];
        for (int value = inputs.length; value < values.length; value++) {
            for (int operand : program.operands(value)) {
                values[value] ^= values[operand];
            }
            if (program.outputOf(value) >= 0) {
                outputs[program.outputOf(value)] = values[value];
            }
        }
        return outputs;
    }

    @Property(seed = "10", tries = 200)
    void everyStrategyComputesItsMatrix(
            @ForAll @IntRange(min = 1, max = 40) int rows, @ForAll boolean square, @ForAll long seed) {
        Random random = new Random(seed);
        BitMatrix matrix = Plain.matrix(rows, square ? rows : 1 + random.nextInt(40), random.nextDouble(), random);
        byte[] inputs = Plain.bytes(matrix.columns(), seed);
        for (ProgramPlanner.Strategy strategy : ProgramPlanner.Strategy.values()) {
            strategy.plan(matrix)
                    .ifPresent(program -> assertThat(evaluate(program, inputs))
                            .as("%s", strategy)
                            .isEqualTo(Plain.multiply(matrix, inputs)));
        }
    }

    @Test
    void thePapersInverseTakesAtMost40Xors() {
        assertThat(ProgramPlanner.plan(Paper.example3().encoding()).xors()).isLessThanOrEqualTo(40);
    }

    @ParameterizedTest
    @CsvSource({"32, 206", "64, 579", "128, 1706"})
    void inversesTakeNoMoreXorsThanMarkowitzElimination(int packets, int markowitz) {
        for (int seed = 0; seed < 5; seed++) {
            assertThat(ProgramPlanner.plan(BalancedCode.random(packets, 5, seed).encoding())
                            .xors())
                    .isLessThanOrEqualTo(markowitz);
        }
    }

    @Test
    void theHeaviestWeightTakesTwoXorsAPacket() {
        assertThat(ProgramPlanner.plan(BalancedCode.heaviest(16, 1).decoding()).xors())
                .isEqualTo(2 * 16 - 1);
    }

    @Test
    void everyStrategyWinsSomewhere() {
        BalancedCode code = BalancedCode.random(64, 5, 1);
        List<BitMatrix> matrices = List.of(
                code.decoding(),
                BalancedCode.heaviest(16, 1).decoding(),
                code.encoding(),
                Plain.matrix(400, 400, 0.5, new Random(1)));
        assertThat(matrices.stream()
                        .map(matrix -> Collections.min(
                                List.of(ProgramPlanner.Strategy.values()),
                                Comparator.comparingInt(strategy -> strategy.plan(matrix)
                                        .map(XorProgram::xors)
                                        .orElse(Integer.MAX_VALUE)))))
                .containsExactly(ProgramPlanner.Strategy.values());
    }

    @Test
    void stagesCostNoMoreTogetherThanApart() {
        BitMatrix first = BalancedCode.random(48, 5, 1).encoding();
        BitMatrix second = BalancedCode.random(48, 3, 2).decoding();
        XorProgram both = ProgramPlanner.plan(List.of(first, second));
        byte[] inputs = Plain.bytes(48, 1);
        assertThat(evaluate(both, inputs)).isEqualTo(Plain.multiply(second, Plain.multiply(first, inputs)));
        assertThat(both.xors())
                .isLessThanOrEqualTo(ProgramPlanner.plan(first).xors()
                        + ProgramPlanner.plan(second).xors());
    }

    @Test
    void planningIsDeterministic() {
        BitMatrix matrix = BalancedCode.random(64, 5, 3).encoding();
        assertThat(StepTable.of(ProgramPlanner.plan(matrix)).words())
                .isEqualTo(StepTable.of(ProgramPlanner.plan(matrix)).words());
    }

    @Test
    void theSymbolicCheckCatchesAWrongProgram() {
        XorProgram program = ProgramPlanner.plan(Paper.matrix(3, "1 2; 2 3"));
        assertThatThrownBy(() -> program.checkedAgainst(Paper.matrix(3, "1 2; 1 3")))
                .isInstanceOf(IllegalStateException.class);
    }
}
