package org.bxor.internal.program;

import java.util.List;
import java.util.Optional;
import org.bxor.BitMatrix;

/** Tries several ways to compute a matrix and keeps the one with the fewest XORs. Deterministic and bounded. */
public final class ProgramPlanner {
    /** The ways to start. Shared subexpressions are then taken out of each. */
    enum Strategy {
        ROWS,
        COMPLEMENT,
        ELIMINATION,
        FOUR_RUSSIANS;

        Optional<XorProgram> plan(BitMatrix matrix) {
            Optional<XorProgram> start = switch (this) {
                case ROWS -> Optional.of(XorProgram.rowByRow(matrix));
                case COMPLEMENT -> Complement.plan(matrix);
                case ELIMINATION -> Elimination.plan(matrix);
                case FOUR_RUSSIANS -> FourRussians.plan(matrix);
            };
            return start.map(SharedSubexpressions::takeOut).map(XorProgram::flattened);
        }
    }

    private ProgramPlanner() {}

    public static XorProgram plan(BitMatrix matrix) {
        XorProgram best = XorProgram.rowByRow(matrix).flattened();
        for (Strategy strategy : Strategy.values()) {
            best = cheaper(best, strategy.plan(matrix).orElse(best));
        }
        return best.checkedAgainst(matrix);
    }

    /** Plans matrices applied one after another. Their product is usually much denser than they are. */
    public static XorProgram plan(List<BitMatrix> stages) {
        BitMatrix product = product(stages);
        XorProgram direct = plan(product);
        if (stages.size() == 1) {
            return direct;
        }
        XorProgram composed = stages.stream()
                .map(ProgramPlanner::plan)
                .reduce(XorProgram::then)
                .orElseThrow();
        return cheaper(direct, composed.flattened()).checkedAgainst(product);
    }

    /** The single matrix that does what the stages do, the first one first. */
    public static BitMatrix product(List<BitMatrix> stages) {
        BitMatrix product = stages.get(0);
        for (BitMatrix next : stages.subList(1, stages.size())) {
            product = next.multiply(product);
        }
        return product;
    }

    private static XorProgram cheaper(XorProgram best, XorProgram other) {
        return other.xors() < best.xors() && StepTable.of(other).fits() ? other : best;
    }
}
