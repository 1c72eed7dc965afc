package org.bxor.internal.packet.format;

import org.bxor.internal.packet.repair.Interpolation;
import org.jspecify.annotations.Nullable;

/** Runs the code of the spare paths, a phase at a time. It gathers each phase, since slots lie path by path. */
public final class SparePathCoder {
    private @Nullable Slots gathered;

    /** Computes one field of the target paths. The code has been set to the same sources and targets. */
    public void apply(Interpolation code, Slots slots, int field, int[] sources, int[] targets, int targetCount) {
        MessageShape shape = slots.shape;
        Slots phaseSlots = Slots.reusing(gathered, shape, shape.paths + targetCount);
        gathered = phaseSlots;
        for (int phase = 0; phase < shape.phases; phase++) {
            for (int i = 0; i < shape.paths; i++) {
                slots.copy(field, sources[i] * shape.phases + phase, phaseSlots, i);
            }
            phaseSlots.interpolate(code, field, 0, phaseSlots, shape.paths);
            for (int i = 0; i < targetCount; i++) {
                phaseSlots.copy(field, shape.paths + i, slots, targets[i] * shape.phases + phase);
            }
        }
    }
}
