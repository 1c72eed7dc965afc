package org.bxor.transport;

import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The receiving end of a hop. It outlives its connections. */
final class Inbound extends Feed {
    private final Hub hub;
    private final int hop;
    private final int firstRow;
    private final int rows;
    private final Liveness link;
    private long acknowledged;
    private int mostFilled;
    private boolean receivedLast;
    private boolean over;

    Inbound(Hub hub, int hop, int firstRow) {
        this.hub = hub;
        this.hop = hop;
        this.firstRow = firstRow;
        rows = hub.framing().plan().hops().get(hop).carries().rows();
        link = new Liveness(hub.settings().timeout(), "the sender never connected");
    }

    int firstRow() {
        return firstRow;
    }

    long bytesRead() {
        return link.bytesRead();
    }

    void note(String trouble) {
        link.note(trouble);
    }

    Handshake.Answer answer() {
        return new Handshake.Answer(over ? Handshake.NOT_WANTED : Handshake.ACCEPTED, received, acknowledged);
    }

    void attach(Connection connection) {
        link.adopt(connection, () -> {});
        awaitSignal(connection, null);
    }

    /** @param opening null until this connection has shown which transfer it carries */
    private void awaitSignal(Connection connection, @Nullable Opening opening) {
        connection.expect(Signal.BYTES, signal -> {
            long value = Signal.valueOf(signal);
            if (signal[0] == Signal.PING) {
                link.heard();
                awaitSignal(connection, opening);
            } else if (signal[0] == Signal.OPENING && opening == null) {
                connection.expect(Opening.BYTES, bytes -> open(connection, bytes));
            } else if (signal[0] == Signal.FRAME
                    && opening != null
                    && !receivedLast
                    && received < acknowledged + Signal.WINDOW) {
                hub.framing()
                        .parse(opening.mode(), received, value)
                        .ifPresentOrElse(
                                frame -> awaitFrame(connection, opening, frame),
                                () -> link.drop("a frame has an impossible size"));
            } else if (signal[0] == Signal.ABORT
                    && value >= 0
                    && value < hub.framing().plan().hops().size()) {
                end(new Fault((int) value, hub.framing().name((int) value) + " is dead, or its sender has failed"));
            } else if (signal[0] == Signal.DONE && receivedLast) {
                end(null);
            } else {
                link.drop("it carries something that breaks the protocol");
            }
        });
    }

    private void open(Connection connection, byte[] bytes) {
        Optional<Opening> opening = Opening.parse(bytes, hub.handshake());
        if (opening.isEmpty()) {
            link.drop("its opening is not genuine");
        } else if (hub.open(opening.get())) {
            awaitSignal(connection, opening.get());
        } else {
            end(new Fault(hop, hub.framing().name(hop) + " carries another transfer; was the source restarted?"));
        }
    }

    private void awaitFrame(Connection connection, Opening opening, Frame frame) {
        Generation generation = hub.generation(frame);
        if (!generation.frame().equals(frame)) {
            end(new Fault(
                    hop,
                    hub.framing().name(hop) + " disagrees with another about the size of generation "
                            + frame.position()));
            return;
        }
        int size = generation.packetSize();
        connection.expect(generation.packets().retainedSlice(firstRow * size, rows * size), () -> {
            link.heard();
            mostFilled = 0;
            received++;
            receivedLast = frame.last();
            awaitSignal(connection, opening);
            hub.pump();
        });
    }

    /** Once the last frame is here, whatever happens to the link is no loss. */
    private void end(@Nullable Fault cause) {
        over = true;
        fault = receivedLast ? null : cause;
        link.drop("it has ended");
        hub.pump();
    }

    @Override
    void update() {
        OptionalLong consumed = consumed();
        Connection connection = link.connection();
        if (consumed.isEmpty()) {
            cancel();
        } else if (consumed.getAsLong() > acknowledged) {
            acknowledged = consumed.getAsLong();
            if (connection != null) {
                connection.send(Signal.of(Signal.CONSUMED, acknowledged));
            }
        }
    }

    @Override
    void cancel() {
        over = true;
        link.finishWith(Signal.QUIT, 0);
    }

    @Override
    void tick() {
        // On a slow link one frame may outlast the timeout. Getting further into it than ever before is life enough.
        Connection connection = link.connection();
        if (connection != null && connection.filled() > mostFilled) {
            mostFilled = connection.filled();
            link.heard();
        }
        if (!over) {
            link.tick().ifPresent(trouble -> end(new Fault(hop, hub.framing().name(hop) + trouble)));
        }
    }

    @Override
    boolean isOver() {
        return over;
    }
}
