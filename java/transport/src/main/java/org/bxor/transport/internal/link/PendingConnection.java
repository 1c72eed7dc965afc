package org.bxor.transport.internal.link;

import java.util.Arrays;
import java.util.function.Consumer;
import org.bxor.transport.internal.wire.Opening;
import org.bxor.transport.internal.wire.Signal;

/**
 * A second connection for a hop that is carrying this node's transfer. It may be the same sender, who has lost the first, or a source
 * that was started again. So it takes the first one's place only once it has shown the same opening.
 */
public final class PendingConnection {
    private final NodeLoop node;
    private final Session session;
    private final Consumer<byte[]> admit;
    private boolean hasShownOpening;

    private PendingConnection(NodeLoop node, Session session, Consumer<byte[]> admit) {
        this.node = node;
        this.session = session;
        this.admit = admit;
    }

    /** Passes the connection's opening to {@code admit} if it is that of this node's transfer, and else hangs up. */
    public static void hear(NodeLoop node, Session session, Consumer<byte[]> admit) {
        PendingConnection pending = new PendingConnection(node, session, admit);
        pending.awaitOpening();
        node.after(node.settings().patience(), () -> {
            if (!pending.hasShownOpening) {
                session.close();
            }
        });
    }

    private void awaitOpening() {
        session.expectSignal((type, _) -> {
            switch (type) {
                case Signal.PING -> awaitOpening();
                case Signal.OPENING -> session.expectBody(Opening.BYTES, this::judge);
                default -> session.close();
            }
        });
    }

    private void judge(byte[] opening) {
        hasShownOpening = true;
        if (Arrays.equals(opening, node.opening().bytes())) {
            admit.accept(opening);
        } else {
            session.finishWith(Signal.OTHER_TRANSFER, 0, node.settings().patience());
        }
    }
}
