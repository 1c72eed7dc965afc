package org.bxor.transport.internal.hop;

import java.util.List;
import java.util.stream.IntStream;
import org.bxor.Multiplier;
import org.bxor.transport.internal.flow.GenerationBuffer;
import org.bxor.transport.internal.flow.SinkOutput;
import org.bxor.transport.internal.wire.HopFault;

/** Takes generations to a sink's own output. */
final class SinkOutflow extends Outflow {
    private final SinkOutput output;
    private final Multiplier decoder;
    private final List<Integer> rows;

    SinkOutflow(SinkOutput output, List<? extends Inflow> inputs, Multiplier decoder) {
        super(inputs);
        this.output = output;
        this.decoder = decoder;
        rows = IntStream.range(0, decoder.matrix().columns()).boxed().toList();
    }

    @Override
    boolean hasRoom() {
        return output.hasRoom();
    }

    @Override
    void take(GenerationBuffer generation) {
        output.handOver(List.of(generation), rows, decoder);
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
