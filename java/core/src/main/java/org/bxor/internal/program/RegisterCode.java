package org.bxor.internal.program;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A program as instructions for a machine with vector registers, in the form that bxor.h describes. Each input is
 * read once and each output written once: packets often compete for the same cache sets, while spill slots do not.
 * When registers run out, the value that is needed last gives way.
 */
public final class RegisterCode {
    private static final int LOAD = 0;
    private static final int STORE = 1;
    private static final int XOR = 2;
    private static final int XOR3 = 3;
    private static final int ZERO = 4;
    private static final int NONE = -1;

    private final Program program;
    private final boolean threeWay;
    private final IntStream.Builder emitted = IntStream.builder();
    private final List<Deque<Integer>> uses = new ArrayList<>();
    private final int[] valueIn;
    private final int[] registerOf;
    private final int[] placeOf;
    private final BitSet pinned = new BitSet();
    private final BitSet busySlots = new BitSet();
    private final int[] words;
    private int slots;

    /** @param threeWay whether to XOR three values in one instruction where that saves one */
    public RegisterCode(Program program, int registers, boolean threeWay) {
        this.program = program;
        this.threeWay = threeWay;
        valueIn = new int[registers];
        registerOf = new int[program.values()];
        placeOf = new int[program.values()];
        Arrays.fill(valueIn, NONE);
        Arrays.fill(registerOf, NONE);
        for (int value = 0; value < program.values(); value++) {
            uses.add(new ArrayDeque<>(4));
            placeOf[value] = value < program.inputs() ? Place.of(Place.INPUT, value) : NONE;
            for (int operand : value < program.inputs() ? new int[0] : program.operands(value)) {
                uses.get(operand).add(value);
            }
        }
        for (int value = program.inputs(); value < program.values(); value++) {
            compute(value);
        }
        words = emitted.build().toArray();
    }

    /** Two words for each instruction. */
    public int[] words() {
        return words.clone();
    }

    public int slots() {
        return slots;
    }

    private void compute(int value) {
        // Operands in registers go first, and those in memory last: an instruction can take one of each.
        Deque<Integer> operands = new ArrayDeque<>();
        Arrays.stream(program.operands(value))
                .boxed()
                .sorted(Comparator.comparingInt(this::rank))
                .forEach(operands::add);
        int sum = start(operands);
        while (!operands.isEmpty()) {
            if (threeWay && operands.size() > 1) {
                combine(XOR3, sum, operands);
            } else {
                int last = operands.remove();
                emit(XOR, sum, sum, anywhere(last));
                used(last);
            }
        }
        if (program.outputOf(value) >= 0) {
            emit(STORE, sum, 0, Place.of(Place.OUTPUT, program.outputOf(value)));
        }
        pinned.clear();
        if (!uses.get(value).isEmpty()) {
            hold(value, sum);
        }
    }

    private int rank(int operand) {
        boolean dying = uses.get(operand).size() == 1;
        return registerOf[operand] != NONE ? (dying ? 0 : 1) : isWorthLoading(operand) ? 2 : 3;
    }

    /** Returns the pinned register in which the sum grows. */
    private int start(Deque<Integer> operands) {
        if (!operands.isEmpty() && rank(operands.element()) == 0) {
            int sum = registerOf[operands.element()];
            used(operands.remove());
            pinned.set(sum);
            return sum;
        }
        int sum = takeRegister();
        if (operands.isEmpty()) {
            emit(ZERO, sum, 0, 0);
        } else if (threeWay ? operands.size() % 2 == 0 : operands.size() > 1) {
            combine(XOR, sum, operands);
        } else {
            int last = operands.removeLast();
            emit(LOAD, sum, 0, anywhere(last));
            used(last);
        }
        pinned.clear();
        pinned.set(sum);
        return sum;
    }

    private void combine(int operation, int sum, Deque<Integer> operands) {
        int first = operands.removeFirst();
        int last = operands.removeLast();
        int register = inRegister(first);
        emit(operation, sum, register, anywhere(last));
        used(first);
        used(last);
        pinned.clear();
        pinned.set(sum);
    }

    private boolean isWorthLoading(int value) {
        return Place.area(placeOf[value]) == Place.INPUT && uses.get(value).size() > 1;
    }

    private int anywhere(int value) {
        return registerOf[value] != NONE || isWorthLoading(value)
                ? Place.of(Place.REGISTER, inRegister(value))
                : placeOf[value];
    }

    private int inRegister(int value) {
        if (registerOf[value] == NONE) {
            hold(value, takeRegister());
            emit(LOAD, registerOf[value], 0, placeOf[value]);
        }
        pinned.set(registerOf[value]);
        return registerOf[value];
    }

    private void hold(int value, int register) {
        valueIn[register] = value;
        registerOf[value] = register;
    }

    private int takeRegister() {
        int best = NONE;
        for (int register = pinned.nextClearBit(0);
                register < valueIn.length;
                register = pinned.nextClearBit(register + 1)) {
            if (best == NONE || nextUse(register) > nextUse(best)) {
                best = register;
            }
        }
        int evicted = valueIn[best];
        if (evicted != NONE) {
            if (!isSpilled(evicted)) {
                int slot = busySlots.nextClearBit(0);
                busySlots.set(slot);
                slots = Math.max(slots, slot + 1);
                placeOf[evicted] = Place.of(Place.SCRATCH, slot);
                emit(STORE, best, 0, placeOf[evicted]);
            }
            release(evicted);
        }
        pinned.set(best);
        return best;
    }

    private int nextUse(int register) {
        return valueIn[register] == NONE
                ? Integer.MAX_VALUE
                : uses.get(valueIn[register]).element();
    }

    private boolean isSpilled(int value) {
        return Place.area(placeOf[value]) == Place.SCRATCH;
    }

    private void used(int value) {
        uses.get(value).remove();
        if (uses.get(value).isEmpty()) {
            release(value);
            if (isSpilled(value)) {
                busySlots.clear(Place.index(placeOf[value]));
            }
        }
    }

    private void release(int value) {
        if (registerOf[value] != NONE) {
            valueIn[registerOf[value]] = NONE;
            registerOf[value] = NONE;
        }
    }

    private void emit(int operation, int target, int register, int place) {
        emitted.add(operation | target << 8 | register << 16).add(place);
    }
}
