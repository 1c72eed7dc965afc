package org.bxor.internal.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/** Paar's method: while two values occur together in several steps, compute their XOR once. */
final class SharedSubexpressions {
    /** The search is quadratic, so larger programs are left as they are. */
    private static final int MAX_XORS = 40_000;

    private final XorProgram program;
    /** For each step, its operands. Pairs take the value numbers after the program's own. */
    private final List<BitSet> operands = new ArrayList<>();

    private final List<BitSet> users = new ArrayList<>();
    private final List<int[]> pairs = new ArrayList<>();
    private final int[] together;

    private SharedSubexpressions(XorProgram program) {
        this.program = program;
        together = new int[program.values() + program.xors()];
        for (int value = 0; value < program.values(); value++) {
            operands.add(new BitSet());
            users.add(new BitSet());
            for (int operand : value < program.inputs() ? new int[0] : program.operands(value)) {
                operands.get(value).set(operand);
                users.get(operand).set(value);
            }
        }
    }

    static XorProgram takeOut(XorProgram program) {
        if (program.xors() > MAX_XORS) {
            return program;
        }
        SharedSubexpressions search = new SharedSubexpressions(program.flattened(Integer.MAX_VALUE));
        search.pairUp();
        return search.rebuild();
    }

    private record Candidate(int count, int value, int partner) {}

    private void pairUp() {
        // Counts only fall, so an old one is an upper bound, and is counted again only when it comes up.
        PriorityQueue<Candidate> queue = new PriorityQueue<>(
                Comparator.comparingInt((Candidate c) -> -c.count).thenComparingInt(Candidate::value));
        for (int value = 0; value < program.values(); value++) {
            queue.add(bestPartner(value));
        }
        while (!queue.isEmpty() && queue.element().count > 1) {
            Candidate old = queue.remove();
            Candidate fresh = bestPartner(old.value);
            if (fresh.count >= old.count) {
                queue.add(bestPartner(replace(fresh.value, fresh.partner)));
            }
            queue.add(fresh);
        }
    }

    private Candidate bestPartner(int value) {
        Arrays.fill(together, 0, users.size(), 0);
        int partner = value;
        BitSet steps = users.get(value);
        for (int step = steps.nextSetBit(0); step >= 0; step = steps.nextSetBit(step + 1)) {
            BitSet others = operands.get(step);
            for (int other = others.nextSetBit(0); other >= 0; other = others.nextSetBit(other + 1)) {
                if (other != value && ++together[other] > together[partner]) {
                    partner = other;
                }
            }
        }
        return new Candidate(together[partner], value, partner);
    }

    private int replace(int first, int second) {
        int pair = users.size();
        BitSet steps = (BitSet) users.get(first).clone();
        steps.and(users.get(second));
        users.get(first).andNot(steps);
        users.get(second).andNot(steps);
        users.add(steps);
        pairs.add(new int[] {first, second});
        steps.stream().mapToObj(operands::get).forEach(step -> {
            step.clear(first);
            step.clear(second);
            step.set(pair);
        });
        return pair;
    }

    private XorProgram rebuild() {
        ProgramBuilder builder = new ProgramBuilder(program.inputs());
        int[] built = new int[users.size()];
        Arrays.setAll(built, value -> value < program.inputs() ? value : -1);
        for (int value = program.inputs(); value < program.values(); value++) {
            build(value, builder, built);
        }
        return builder.build(ProgramBuilder.rename(program.outputValues(), built));
    }

    /** A pair is computed just before its first use, to keep it alive briefly. */
    private int build(int value, ProgramBuilder builder, int[] built) {
        if (built[value] < 0) {
            IntStream parts = value < program.values()
                    ? operands.get(value).stream()
                    : Arrays.stream(pairs.get(value - program.values()));
            built[value] =
                    builder.xor(parts.map(part -> build(part, builder, built)).toArray());
        }
        return built[value];
    }
}
