package org.bxor.internal.machine;

/** A {@code struct bxor_instruction}. See bxor.h for what each operation does. */
record Instruction(int operation, int target, int source, int pointer, int place) {
    static final int LOAD = 0;
    static final int STORE = 1;
    static final int XOR = 2;
    static final int XOR3 = 3;
    static final int ZERO = 4;
    static final int POINT = 5;
    static final int ADVANCE = 6;
    static final int FILL = 7;
    static final int ADD = 8;
    static final int SHUFFLE = 9;

    boolean touchesPacket() {
        return operation < ZERO && Place.area(place) <= Place.OUTPUT;
    }

    int firstWord() {
        return operation | target << 8 | source << 16 | pointer << 24;
    }
}
