package org.bxor.transport.internal.hop;

import java.util.OptionalLong;
import org.bxor.transport.internal.flow.GenerationBuffer;
import org.bxor.transport.internal.link.LinkMonitor;
import org.bxor.transport.internal.link.NodeLoop;
import org.bxor.transport.internal.link.Receiver;
import org.bxor.transport.internal.link.Session;
import org.bxor.transport.internal.wire.Frame;
import org.bxor.transport.internal.wire.Handshake;
import org.bxor.transport.internal.wire.HopFault;
import org.bxor.transport.internal.wire.Opening;
import org.bxor.transport.internal.wire.Signal;
import org.jspecify.annotations.Nullable;

/** The receiving end of a hop. It outlives its connections. */
final class HopReceiver extends Inflow implements Receiver {
    /** Each acknowledgement costs both ends a system call and a tag. Fewer frames than this wait for the next tick. */
    private static final int FRAMES_TO_ACKNOWLEDGE = 8;

    private final NodeLoop node;
    private final GenerationBuffers generations;
    private final int hop;
    private final int firstRow;
    private final int rows;
    private final LinkMonitor link;
    private long acknowledged;

    private boolean opened;

    private boolean receivedLast;
    private boolean senderIsDone;
    private boolean over;

    HopReceiver(NodeLoop node, GenerationBuffers generations, int hop, int firstRow) {
        this.node = node;
        this.generations = generations;
        this.hop = hop;
        this.firstRow = firstRow;
        rows = node.framing().plan().hops().get(hop).carries().rows();
        link = new LinkMonitor(node, hop, "the sender never connected");
    }

    int firstRow() {
        return firstRow;
    }

    @Override
    public LinkMonitor link() {
        return link;
    }

    @Override
    public boolean isOpened() {
        return opened;
    }

    /** Once this transfer's sender has said that it is done, whoever asks is another's, and must not hear of a delivery. */
    @Override
    public Handshake.Answer answerToOldSender() {
        return senderIsDone
                ? new Handshake.Answer(Handshake.NOT_WANTED, 0, 0)
                : new Handshake.Answer(over ? Handshake.NOT_WANTED : Handshake.ACCEPTED, received, acknowledged);
    }

    @Override
    public boolean take(Session session) {
        link.adopt(session, () -> {});
        opened = false;
        // A sender of another transfer must hear that, and not that its own is unwanted.
        if (over && !receivedLast && !(session.isAuthenticated() && node.hasOpening())) {
            link.finishWith(Signal.QUIT, 0);
            return false;
        }
        if (over) {
            node.after(node.settings().patience(), session::close);
        }
        return true;
    }

    @Override
    public void awaitSignal(Session session) {
        session.expectSignal((type, value) -> {
            if (type == Signal.PING) {
                link.heard();
                awaitSignal(session);
            } else if (type == Signal.OPENING && !opened) {
                session.expectBody(Opening.BYTES, bytes -> open(node, session, bytes));
            } else if (type == Signal.FRAME && opened && !receivedLast && received < acknowledged + Signal.WINDOW) {
                node.framing()
                        .parse(node.opening().mode(), received, value)
                        .ifPresentOrElse(
                                frame -> awaitFrame(session, frame), () -> link.drop("a frame has an impossible size"));
            } else if (type == Signal.ABORT
                    && isOfOurTransfer(session)
                    && value >= 0
                    && value < node.framing().plan().hops().size()) {
                end(new HopFault((int) value, node.framing().name((int) value) + " is dead, or its sender has failed"));
            } else if (type == Signal.DONE && isOfOurTransfer(session) && receivedLast) {
                senderIsDone = true;
                end(null);
            } else {
                link.drop("it carries something that breaks the protocol");
            }
        });
    }

    /** A sender may fail before it has heard of any transfer. One of version 1 names its own only before a frame. */
    private boolean isOfOurTransfer(Session session) {
        return opened || received == 0 || !session.isAuthenticated();
    }

    @Override
    public void opened(Session session) {
        if (over && (acknowledged < received || !receivedLast)) {
            link.finishWith(Signal.QUIT, 0);
            return;
        }
        opened = true;
        awaitSignal(session);
        if (session.isAuthenticated()) {
            session.write(Signal.RESUME, received)
                    .write(Signal.CONSUMED, acknowledged)
                    .flush();
        }
    }

    private void awaitFrame(Session session, Frame frame) {
        GenerationBuffer generation = generations.of(frame);
        if (!generation.frame().equals(frame)) {
            end(new HopFault(
                    hop,
                    node.framing().name(hop) + " disagrees with another about the size of generation "
                            + frame.position()));
            return;
        }
        int size = generation.packetSize();
        session.expectBody(generation.packets().retainedSlice(firstRow * size, rows * size), () -> {
            link.heard();
            link.frameHasEnded();
            received++;
            receivedLast = frame.last();
            awaitSignal(session);
            node.pump();
        });
    }

    /** Once the last frame is here, whatever happens to the link is no loss. */
    private void end(@Nullable HopFault cause) {
        fault = over ? fault : receivedLast ? null : cause;
        over = true;
        link.drop("it has ended");
        node.pump();
    }

    @Override
    void update() {
        acknowledge(receivedLast ? 1 : FRAMES_TO_ACKNOWLEDGE);
    }

    private void acknowledge(int fewestFrames) {
        OptionalLong consumed = consumed();
        Session session = link.session();
        if (consumed.isEmpty()) {
            cancel();
        } else if (consumed.getAsLong() >= acknowledged + fewestFrames) {
            acknowledged = consumed.getAsLong();
            if (session != null && (opened || !session.isAuthenticated())) {
                session.write(Signal.CONSUMED, acknowledged).flush();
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
        if (link.frameHasGrown()) {
            link.heard();
        }
        if (!over) {
            acknowledge(1);
            link.tick(true)
                    .ifPresent(trouble -> end(new HopFault(hop, node.framing().name(hop) + trouble)));
        }
    }

    @Override
    boolean isOver() {
        return over;
    }
}
