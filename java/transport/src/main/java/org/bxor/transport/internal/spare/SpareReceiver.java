package org.bxor.transport.internal.spare;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.bxor.BitMatrix;
import org.bxor.internal.matrix.MatrixRows;
import org.bxor.transport.internal.flow.GenerationBuffer;
import org.bxor.transport.internal.link.LinkMonitor;
import org.bxor.transport.internal.link.NodeLoop;
import org.bxor.transport.internal.link.Receiver;
import org.bxor.transport.internal.link.Session;
import org.bxor.transport.internal.wire.Frame;
import org.bxor.transport.internal.wire.Handshake;
import org.bxor.transport.internal.wire.Opening;
import org.bxor.transport.internal.wire.Signal;
import org.jspecify.annotations.Nullable;

/** The receiving end of a hop. It takes frames in any order, each into a buffer of its own. */
final class SpareReceiver extends SpareHopEnd implements Receiver {
    /** How long a relay waits for an input once another has brought the same generation. */
    static final Duration GRACE = Duration.ofMillis(100);

    /** Pings come five times a second. */
    private static final Duration FLOWING_FOR = Duration.ofMillis(600);

    private final Window window;
    private final int rows;
    private final ByteBuffer planned;
    private @Nullable ByteBuf arriving;
    private long framesOnConnection;

    private long end;
    private long endOnConnection;
    private boolean arrivingIsNew;
    private long flowingUntil = System.nanoTime();
    private boolean isLate;
    private boolean over;

    SpareReceiver(NodeLoop node, int hop, TransferProgress progress, int ownParty, Window window) {
        super(node, hop, progress, ownParty, "the sender never connected");
        this.window = window;
        BitMatrix carries = node.framing().plan().hops().get(hop).carries();
        rows = carries.rows();
        planned = ByteBuffer.wrap(MatrixRows.bitmaps(carries));
    }

    /** The position after the latest that this hop has brought. */
    long end() {
        return end;
    }

    /** Whether relays should go on without this hop at once, as they had to last time. */
    boolean isLate() {
        return isLate;
    }

    /** Whether this hop, or one before it, has just brought more of a frame. On a slow link the whole may take minutes. */
    boolean isFlowing() {
        return System.nanoTime() - flowingUntil < 0;
    }

    private void flowed() {
        flowingUntil = System.nanoTime() + FLOWING_FOR.toNanos();
    }

    void wasLate() {
        isLate = true;
    }

    /** No release that speaks only version 1 has plans with spares. */
    @Override
    public Handshake.Answer answerToOldSender() {
        return new Handshake.Answer(Handshake.OTHER_PLAN, 0, 0);
    }

    @Override
    public LinkMonitor link() {
        return link;
    }

    @Override
    public boolean isOpened() {
        return opened;
    }

    @Override
    public boolean take(Session session) {
        if (over) {
            session.close();
            return false;
        }
        adopt(session, () -> {});
        framesOnConnection = 0;
        endOnConnection = 0;
        return true;
    }

    @Override
    public void awaitSignal(Session session) {
        session.expectSignal((type, value) -> {
            if (type == Signal.PING) {
                heard();
                if (opened && (value & Signal.FRAME_ON_ITS_WAY) != 0) {
                    flowed();
                }
                awaitSignal(session);
            } else if (type == Signal.OPENING && !opened) {
                session.expectBody(Opening.BYTES, bytes -> open(node, session, bytes));
            } else if (type == Signal.PROGRESS && opened) {
                awaitNews(session, value, () -> awaitSignal(session));
            } else if (type == Signal.FRAME && opened) {
                node.framing()
                        .parse(node.opening().mode(), Frame.positionIn(value), Frame.valueIn(value))
                        .ifPresentOrElse(
                                frame -> awaitFrame(session, frame, Frame.hasCombinations(value)),
                                this::breaksProtocol);
            } else if (type == Signal.DONE || type == Signal.ABORT) {
                peerHasEnded = type == Signal.DONE && opened;
                link.drop("its sender was stopped");
                node.pump();
            } else {
                breaksProtocol();
            }
        });
    }

    @Override
    public void opened(Session session) {
        opened = true;
        awaitSignal(session);
        tellNews(false);
    }

    private void awaitFrame(Session session, Frame frame, boolean hasCombinations) {
        int size = node.framing().packetSize(node.opening().mode(), frame);
        releaseArriving();
        ByteBuf buffer = GenerationBuffer.allocate(rows * size + (hasCombinations ? planned.capacity() : 0));
        arriving = buffer;
        // Each new connection starts by sending old frames again, which could go on for ever.
        arrivingIsNew = frame.position() >= end || frame.position() < endOnConnection;
        session.expectBody(buffer.retainedDuplicate(), () -> {
            Window.Position known = window.at(frame.position());
            if (known != null && !known.frame().equals(frame)) {
                breaksProtocol();
                return;
            }
            ByteBuffer combinations = hasCombinations
                    ? ByteBuffer.wrap(ByteBufUtil.getBytes(buffer, rows * size, planned.capacity()))
                    : planned;
            arriving = null;
            boolean isNeeded = window.put(
                    hop,
                    new HeldFrame(
                            new GenerationBuffer(frame, size, buffer.slice(0, rows * size)),
                            combinations,
                            !hasCombinations));
            isLate = !isNeeded || (known != null && System.nanoTime() - known.firstArrival() > GRACE.toNanos());
            end = Math.max(end, frame.position() + 1);
            endOnConnection = Math.max(endOnConnection, frame.position() + 1);
            if (arrivingIsNew) {
                flowed();
            }
            link.frameHasEnded();
            heard();
            awaitSignal(session);
            session.write(Signal.CONSUMED, 2 * ++framesOnConnection + (isNeeded ? 1 : 0))
                    .flush();
            node.pump();
        });
    }

    private void releaseArriving() {
        if (arriving != null) {
            arriving.release();
            arriving = null;
        }
    }

    @Override
    void tick() {
        if (link.frameHasGrown()) {
            heard();
            if (arriving != null && arrivingIsNew) {
                flowed();
            }
        }
        super.tick();
    }

    /** A sender that hears "finished" never dials again, so only one of this transfer may, and only if no restart could help. */
    void finish(boolean mayBeRestarted) {
        over = true;
        hangUp(Signal.QUIT, mayBeRestarted || !opened ? 1 : 0);
        releaseArriving();
    }
}
