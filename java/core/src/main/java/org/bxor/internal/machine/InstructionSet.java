package org.bxor.internal.machine;

import java.util.Locale;
import org.bxor.internal.program.XorProgram;

/** The instruction sets of the native kernel, each faster than those before it on its processor. */
public enum InstructionSet {
    AVX2(0, 16),
    AVX512(1, 32),
    NEON(2, 32),
    NEON_EOR3(3, 32);

    private final int id;
    final int registers;

    InstructionSet(int id, int registers) {
        this.id = id;
        this.registers = registers;
    }

    /** The number in bxor.h. */
    public int id() {
        return id;
    }

    boolean isArm() {
        return this == NEON || this == NEON_EOR3;
    }

    /** The general registers that may hold buffers' addresses. */
    int pointers() {
        return isArm() ? 13 : 11;
    }

    /**
     * On Zen 5, three-way XORs slow the stores around them, and two plain ones do not. A light program is bound by its
     * stores, so it is faster with the plain ones.
     */
    boolean suitsThreeWayXors(XorProgram program) {
        return this == NEON_EOR3 || (this == AVX512 && program.xors() > 4 * program.outputs());
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
