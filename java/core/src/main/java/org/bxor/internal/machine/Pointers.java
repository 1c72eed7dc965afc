package org.bxor.internal.machine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToIntFunction;
import org.bxor.internal.program.XorProgram;

/**
 * Makes code find its packets in a list of addresses. Those that no register can keep are loaded several at a time,
 * well before their use: a store whose address is still on its way holds up the loads behind it.
 *
 * @param setup the instructions that run once, before the loop
 */
record Pointers(List<Instruction> setup, List<Instruction> loop) {
    private static final int FEW_BUFFERS = 24;
    private static final int TURNING_AMONG_FEW = 3;

    /** Takes code whose places number packets, of which each buffer holds {@code packetsPerBuffer}. */
    static Pointers addTo(List<Instruction> code, XorProgram program, int packetsPerBuffer, InstructionSet set) {
        int inputs = program.inputs() / packetsPerBuffer;
        int buffers = inputs + program.outputs() / packetsPerBuffer;
        ToIntFunction<Instruction> bufferOf = it ->
                Place.index(it.place()) / packetsPerBuffer + (Place.area(it.place()) == Place.OUTPUT ? inputs : 0);
        // On ARM a pointer includes the loop's position, so none can be kept.
        int kept = set.isArm() || buffers > FEW_BUFFERS
                ? 0
                : buffers <= set.pointers() ? buffers : set.pointers() - TURNING_AMONG_FEW;
        List<Integer> held = new ArrayList<>();
        List<Instruction> setup = new ArrayList<>();
        for (int pointer = 0; pointer < kept; pointer++) {
            held.add(buffers - 1 - pointer);
            setup.add(new Instruction(Instruction.POINT, 0, 0, pointer, held.get(held.size() - 1)));
        }
        List<Instruction> loop = new ArrayList<>();
        int batchStart = 0;
        for (Instruction it : code) {
            if (!it.touchesPacket()) {
                loop.add(it);
                continue;
            }
            int buffer = bufferOf.applyAsInt(it);
            if (!held.contains(buffer)) {
                if (held.size() == set.pointers()) {
                    held.subList(kept, held.size()).clear();
                    batchStart = loop.size();
                }
                held.add(buffer);
                loop.add(batchStart++, new Instruction(Instruction.POINT, 0, 0, held.size() - 1, buffer));
                if (set.isArm()) {
                    loop.add(batchStart++, new Instruction(Instruction.ADVANCE, 0, 0, held.size() - 1, 0));
                }
            }
            int line = Place.of(Place.area(it.place()), Place.index(it.place()) % packetsPerBuffer);
            loop.add(new Instruction(it.operation(), it.target(), it.source(), held.indexOf(buffer), line));
        }
        return new Pointers(setup, loop);
    }
}
