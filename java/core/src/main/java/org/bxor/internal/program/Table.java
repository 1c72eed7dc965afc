package org.bxor.internal.program;

import java.util.Arrays;
import java.util.BitSet;

/** A program with every value given a place, for kernels that walk it step by step. */
public final class Table {
    /** Inputs, outputs and scratch slots together. Kernels size their scratch memory by it. */
    public static final int MAX_PLACES = 4096;

    private final int[] words;
    private final int length;
    private final int slots;

    public Table(Program program) {
        int[] lastUse = program.lastUses();
        int[] places = new int[program.values()];
        words = new int[program.xors() + 3 * program.values()];
        BitSet busy = new BitSet();
        int mostBusy = 0;
        int end = 0;
        for (int value = 0; value < program.values(); value++) {
            if (value < program.inputs()) {
                places[value] = Place.of(Place.INPUT, value);
                continue;
            }
            if (program.outputOf(value) >= 0) {
                places[value] = Place.of(Place.OUTPUT, program.outputOf(value));
            } else {
                // Taken before the operands' slots are freed: kernels may write part of a target twice.
                places[value] = Place.of(Place.SCRATCH, busy.nextClearBit(0));
                busy.set(Place.index(places[value]));
                mostBusy = Math.max(mostBusy, busy.length());
            }
            int[] operands = program.operands(value);
            words[end++] = operands.length;
            words[end++] = places[value];
            for (int operand : operands) {
                words[end++] = places[operand];
                if (lastUse[operand] == value && Place.area(places[operand]) == Place.SCRATCH) {
                    busy.clear(Place.index(places[operand]));
                }
            }
        }
        length = end;
        slots = mostBusy;
    }

    /** For each step: the operand count, the target's place, and the operands' places. */
    public int[] words() {
        return Arrays.copyOf(words, length);
    }

    public int slots() {
        return slots;
    }

    /** Whether the kernels have room for all that the program keeps alive at once. */
    static boolean fits(Program program) {
        return program.inputs() + program.outputs() + new Table(program).slots <= MAX_PLACES;
    }
}
