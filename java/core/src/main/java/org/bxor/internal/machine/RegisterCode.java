package org.bxor.internal.machine;

import static org.bxor.internal.machine.Instruction.LOAD;
import static org.bxor.internal.machine.Instruction.STORE;
import static org.bxor.internal.machine.Instruction.XOR;
import static org.bxor.internal.machine.Instruction.XOR3;
import static org.bxor.internal.machine.Instruction.ZERO;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.bxor.internal.matrix.FieldTables;
import org.bxor.internal.program.XorProgram;

/**
 * A program as instructions for a machine with vector registers. Each output is written once. When registers run out,
 * the value that is needed last gives way.
 */
final class RegisterCode {
    /**
     * What the instructions may do.
     *
     * @param threeWay whether to XOR three values in one instruction where that saves one
     * @param rereads whether an input may be read again. If not it is spilled, since packets may compete for the same
     *     cache sets, while slots do not
     * @param memoryOperands whether an XOR may read memory
     * @param idle the registers to keep free, so that loads can start early
     */
    record Rules(int registers, boolean threeWay, boolean rereads, boolean memoryOperands, int idle) {}

    private static final int NONE = -1;

    /** What doubling a byte adds to it in GF(256), if its high bit was set. */
    private static final int CARRY = 0x1D;

    private final XorProgram program;
    private final Rules rules;
    private final List<Instruction> instructions = new ArrayList<>();
    private final List<Deque<Integer>> uses = new ArrayList<>();
    /** The longest idle comes first, so that a new value seldom waits for the last reader of an old one. */
    private final Deque<Integer> free = new ArrayDeque<>();

    private final int[] valueIn;
    private final int[] registerOf;
    private final int[] placeOf;
    /** The constant by which every byte of each value is off. */
    private final int[] errors;

    /** The slot that holds each constant which corrects an output. */
    private final Map<Integer, Integer> corrections = new HashMap<>();

    private final List<Instruction> setup = new ArrayList<>();
    private final BitSet pinned = new BitSet();
    private final BitSet busySlots = new BitSet();
    private int slots;

    RegisterCode(XorProgram program, Rules rules) {
        this.program = program;
        this.rules = rules;
        valueIn = new int[rules.registers];
        registerOf = new int[program.values()];
        placeOf = new int[program.values()];
        Arrays.fill(valueIn, NONE);
        Arrays.fill(registerOf, NONE);
        IntStream.range(0, rules.registers).forEach(free::add);
        errors = new int[program.values()];
        if (program.doublings() > 0) {
            setUpDoubling();
        }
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
    }

    List<Instruction> instructions() {
        return List.copyOf(instructions);
    }

    /** The instructions that run once, before the loop. */
    List<Instruction> setup() {
        return List.copyOf(setup);
    }

    int slots() {
        return slots;
    }

    /** The last register holds the carry permanently. */
    private void setUpDoubling() {
        int carries = free.removeLast();
        for (int value = program.inputs(); value < program.values(); value++) {
            if (program.doubles(value)) {
                errors[value] = FieldTables.of(Byte.SIZE).multiply(errors[program.operands(value)[0]], 2) ^ CARRY;
            }
            if (program.outputOf(value) >= 0 && errors[value] != 0 && !corrections.containsKey(errors[value])) {
                busySlots.set(slots);
                corrections.put(errors[value], Place.of(Place.SCRATCH, slots));
                setup.add(new Instruction(Instruction.FILL, carries, 0, 0, errors[value]));
                setup.add(new Instruction(STORE, carries, 0, 0, Place.of(Place.SCRATCH, slots++)));
            }
        }
        setup.add(new Instruction(Instruction.FILL, carries, 0, 0, CARRY));
    }

    /**
     * Adds twice a value that nothing else reads. The shuffle gives the carry where the high bit is <em>clear</em>, which saves
     * an instruction and leaves the sum off by a constant. Each output is corrected once.
     */
    private void addTwice(int sum, int value) {
        int bytes = inRegister(value);
        int carried = takeRegister();
        emit(Instruction.SHUFFLE, carried, rules.registers - 1, Place.of(Place.REGISTER, bytes));
        emit(Instruction.ADD, bytes, bytes, Place.of(Place.REGISTER, bytes));
        emit(XOR, sum, sum, Place.of(Place.REGISTER, bytes));
        emit(XOR, sum, sum, Place.of(Place.REGISTER, carried));
        free.add(carried);
        used(value);
        pinned.clear();
    }

    private void compute(int value) {
        // Operands in registers go first, and those in memory last: an instruction can take one of each.
        Deque<Integer> operands = new ArrayDeque<>();
        Arrays.stream(program.operands(value))
                .skip(program.doubles(value) ? 1 : 0)
                .boxed()
                .sorted(Comparator.comparingInt(this::rank))
                .forEach(operands::add);
        int sum = start(operands);
        while (!operands.isEmpty()) {
            if (rules.threeWay && operands.size() > 1) {
                combine(XOR3, sum, operands);
            } else {
                int next = operands.remove();
                emit(XOR, sum, sum, anywhere(next));
                used(next);
            }
            pinned.clear();
        }
        if (program.doubles(value)) {
            addTwice(sum, program.operands(value)[0]);
        }
        if (program.outputOf(value) >= 0) {
            Integer correction = corrections.get(errors[value]);
            if (correction != null) {
                emit(XOR, sum, sum, correction);
            }
            emit(STORE, sum, 0, Place.of(Place.OUTPUT, program.outputOf(value)));
        }
        if (uses.get(value).isEmpty()) {
            free.add(sum);
        } else {
            hold(value, sum);
        }
    }

    private int rank(int operand) {
        boolean dying = uses.get(operand).size() == 1;
        return registerOf[operand] != NONE ? (dying ? 0 : 1) : isWorthLoading(operand) ? 2 : 3;
    }

    /** Returns the register in which the sum grows. It holds no value, and is not free, so nothing takes it. */
    private int start(Deque<Integer> operands) {
        int sum;
        if (!operands.isEmpty() && rank(operands.element()) == 0) {
            sum = registerOf[operands.element()];
            used(operands.remove());
            free.removeLastOccurrence(sum);
            return sum;
        }
        sum = takeRegister();
        if (operands.isEmpty()) {
            emit(ZERO, sum, 0, 0);
        } else if (operands.size() > 1 && (!rules.threeWay || operands.size() % 2 == 0 || !rules.memoryOperands)) {
            combine(XOR, sum, operands);
        } else {
            int last = operands.removeLast();
            emit(LOAD, sum, 0, anywhere(last));
            used(last);
        }
        pinned.clear();
        return sum;
    }

    private void combine(int operation, int sum, Deque<Integer> operands) {
        int first = operands.removeFirst();
        int last = operands.removeLast();
        int register = inRegister(first);
        emit(operation, sum, register, anywhere(last));
        used(first);
        used(last);
    }

    private boolean isWorthLoading(int value) {
        if (Place.area(placeOf[value]) != Place.INPUT || uses.get(value).size() == 1) {
            return false;
        }
        if (!rules.rereads || !free.isEmpty()) {
            return true;
        }
        int rival = neededLast();
        return rival != NONE && uses.get(value).stream().skip(1).findFirst().orElseThrow() < nextUse(rival);
    }

    private int anywhere(int value) {
        return registerOf[value] != NONE || !rules.memoryOperands || isWorthLoading(value)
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
        while (free.size() <= rules.idle) {
            evict(neededLast());
        }
        return free.remove();
    }

    private int neededLast() {
        int best = NONE;
        for (int register = 0; register < valueIn.length; register++) {
            if (valueIn[register] != NONE
                    && !pinned.get(register)
                    && (best == NONE || nextUse(register) > nextUse(best))) {
                best = register;
            }
        }
        return best;
    }

    private void evict(int register) {
        int value = valueIn[register];
        if (!isSpilled(value) && !(rules.rereads && value < program.inputs())) {
            int slot = busySlots.nextClearBit(0);
            busySlots.set(slot);
            slots = Math.max(slots, slot + 1);
            placeOf[value] = Place.of(Place.SCRATCH, slot);
            emit(STORE, register, 0, placeOf[value]);
        }
        release(value);
    }

    private int nextUse(int register) {
        return uses.get(valueIn[register]).element();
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
            free.add(registerOf[value]);
            valueIn[registerOf[value]] = NONE;
            registerOf[value] = NONE;
        }
    }

    private void emit(int operation, int target, int register, int place) {
        instructions.add(new Instruction(operation, target, register, 0, place));
    }
}
