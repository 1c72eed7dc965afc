package org.bxor.transport.internal.hop;

import org.bxor.transport.internal.flow.SourceInput;
import org.bxor.transport.internal.link.NodeLoop;

/** Brings the source's own generations, a few ahead of the slowest hop. */
final class SourceInflow extends Inflow {
    private static final int AHEAD = 4;

    private final SourceInput input;
    private boolean over;

    SourceInflow(SourceInput input, NodeLoop node, GenerationBuffers generations) {
        this.input = input;
        input.connect(generation -> {
            generations.put(generation);
            received++;
            over |= generation.frame().last();
            node.pump();
        });
    }

    @Override
    void update() {
        consumed().ifPresentOrElse(consumed -> input.allow(consumed + AHEAD), this::cancel);
    }

    @Override
    void cancel() {
        over = true;
        input.stop();
    }

    @Override
    boolean isOver() {
        return over;
    }
}
