package org.bxor.internal.machine;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bxor.BitMatrix;
import org.bxor.internal.program.ProgramPlanner;
import org.bxor.internal.program.XorProgram;

/** All the functions that the native library should generate for a program on one instruction set. */
public final class MachineCode {
    private static final int IDLE_ARM_REGISTERS = 2;
    /** How many more instructions are worth it to pair every load and store. */
    private static final double PAIRING_ALLOWANCE = 1.15;

    /** The offset of a NEON load or store has twelve bits, which count vectors. */
    private static final int MAX_PAIRED_SLOTS = 2048;

    /** BXOR_GROUP in bxor.h. */
    private static final int GROUP = 4;

    /** Groups share no sums. Beyond this many XORs an output, that costs more than copying the outputs does. */
    private static final int MOST_GROUPED_XORS = 6;

    /** With 32 packets, groups gain nothing. */
    private static final int MOST_GROUPED_OUTPUTS = 24;

    private final XorProgram program;
    private final int packetsPerBuffer;
    private final InstructionSet set;
    private final List<Integer> words = new ArrayList<>();
    private int functions;
    private int slots;

    /** Each buffer holds {@code packetsPerBuffer} of the program's packets. */
    public MachineCode(XorProgram program, int packetsPerBuffer, InstructionSet set) {
        this.program = program;
        this.packetsPerBuffer = packetsPerBuffer;
        this.set = set;
        if (set.isArm()) {
            addForArm();
            return;
        }
        RegisterCode direct = registerCode(1, false);
        add(CodeForm.LISTED, 1, direct);
        if (packetsPerBuffer == 1) {
            add(CodeForm.STRIDED, 1, direct);
            add(CodeForm.STAGED, 1, registerCode(1, true));
        }
        // Doubling leaves too few registers for values of two vectors.
        if (set == InstructionSet.AVX2 && program.doublings() == 0) {
            RegisterCode wide = registerCode(2, false);
            add(CodeForm.LISTED_WIDE, 2, wide);
            if (packetsPerBuffer == 1) {
                add(CodeForm.STRIDED_WIDE, 2, wide);
            }
        }
        if (packetsPerBuffer == 1
                && program.doublings() == 0
                && program.outputs() > GROUP
                && program.outputs() <= MOST_GROUPED_OUTPUTS) {
            addGroups();
        }
    }

    private void addGroups() {
        BitMatrix matrix = program.matrix();
        List<XorProgram> groups = new ArrayList<>();
        int xorsLeft = MOST_GROUPED_XORS * matrix.rows();
        for (int first = 0; first < matrix.rows() && xorsLeft >= 0; first += GROUP) {
            List<BitSet> rows = IntStream.range(first, Math.min(first + GROUP, matrix.rows()))
                    .mapToObj(matrix::row)
                    .toList();
            groups.add(ProgramPlanner.plan(BitMatrix.of(matrix.columns(), rows)));
            xorsLeft -= groups.get(groups.size() - 1).xors();
        }
        for (XorProgram group : xorsLeft >= 0 ? groups : List.<XorProgram>of()) {
            add(
                    CodeForm.GROUPED,
                    1,
                    new RegisterCode(
                            group, new RegisterCode.Rules(set.registers, set == InstructionSet.AVX512, true, true, 0)));
        }
    }

    /** Each function as a {@code struct bxor_function}, one after another. */
    public int[] words() {
        return words.stream().mapToInt(Integer::intValue).toArray();
    }

    public int functions() {
        return functions;
    }

    /** The most that any function uses. */
    public int slots() {
        return slots;
    }

    private RegisterCode registerCode(int width, boolean rereads) {
        int idle = set.isArm() && width == 1 ? IDLE_ARM_REGISTERS : 0;
        return new RegisterCode(
                program,
                new RegisterCode.Rules(
                        set.registers / width, set.suitsThreeWayXors(program), rereads, !set.isArm(), idle));
    }

    /** Values of two vectors pair every load and store, but leave half as many registers. */
    private void addForArm() {
        RegisterCode single = registerCode(1, false);
        RegisterCode paired = registerCode(2, false);
        int width = paired.slots() <= MAX_PAIRED_SLOTS
                        && paired.instructions().size()
                                < PAIRING_ALLOWANCE * single.instructions().size()
                ? 2
                : 1;
        RegisterCode code = width == 2 ? paired : single;
        slots = code.slots();
        List<Instruction> loop = Pointers.addTo(code.instructions(), program, packetsPerBuffer, set)
                .loop();
        write(CodeForm.LISTED, width, List.of(), InOrderSchedule.of(loop, width));
    }

    private void add(CodeForm form, int width, RegisterCode code) {
        slots = Math.max(slots, code.slots());
        if (form == CodeForm.LISTED || form == CodeForm.LISTED_WIDE) {
            Pointers listed = Pointers.addTo(code.instructions(), program, packetsPerBuffer, set);
            write(
                    form,
                    width,
                    Stream.concat(code.setup().stream(), listed.setup().stream())
                            .toList(),
                    listed.loop());
        } else {
            write(form, width, code.setup(), code.instructions());
        }
    }

    private void write(CodeForm form, int width, List<Instruction> setup, List<Instruction> loop) {
        functions++;
        Collections.addAll(words, form.id, width, setup.size(), setup.size() + loop.size());
        Stream.concat(setup.stream(), loop.stream())
                .forEach(instruction -> Collections.addAll(words, instruction.firstWord(), instruction.place()));
    }
}
