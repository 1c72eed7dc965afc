package org.bxor.transport.internal.hop;

import java.util.List;
import org.bxor.Multiplier;
import org.bxor.transport.internal.flow.Generation;
import org.bxor.transport.internal.flow.SinkOutput;
import org.bxor.transport.internal.wire.HopFault;

/** Takes generations to a sink's own output. */
final class SinkOutflow extends Outflow {
    private final SinkOutput output;
    private final Multiplier decoder;

    SinkOutflow(SinkOutput output, List<? extends Inflow> inputs, Multiplier decoder) {
        super(inputs);
        this.output = output;
        this.decoder = decoder;
    }

    @Override
    boolean hasRoom() {
        return output.hasRoom();
    }

    @Override
    void take(Generation generation) {
        output.handOver(new SinkOutput.Solvable(
                generation.frame(),
                generation.packetSize(),
                source -> decoder.apply(
                        generation.segment().asSlice(0, (long) decoder.matrix().columns() * generation.packetSize()),
                        source),
                List.of(generation.packets())));
    }

    @Override
    void abandon(HopFault cause) {
        output.fail(cause.message());
    }

    @Override
    boolean isOver() {
        return tookLast || fault != null;
    }
}
