package org.bxor.transport.internal.link;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelInitializer;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.bxor.transport.internal.wire.Handshake;

/** Meets every connection that comes in. Until it has proven itself, one costs a hundred bytes for a few seconds. */
@ChannelHandler.Sharable
public final class Acceptor extends ChannelInitializer<Channel> {
    private static final int MAX_WAITING = 256;

    private final NodeLoop node;
    private final Map<Integer, Receiver> hops;
    private final Map<Connection, Long> waitingSince = new LinkedHashMap<>();

    /** @param hops those that are planned to arrive at this address */
    Acceptor(NodeLoop node, Map<Integer, Receiver> hops) {
        this.node = node;
        this.hops = hops;
    }

    @Override
    public void initChannel(Channel channel) {
        // The oldest goes, so that idle strangers cannot keep a real link out.
        if (waitingSince.size() == MAX_WAITING) {
            closeOldest();
        }
        Connection connection = node.track(new Connection(channel));
        waitingSince.put(connection, System.nanoTime());
        connection.whenClosed(() -> waitingSince.remove(connection));
        byte[] challenge = Handshake.challenge();
        connection.expect(Handshake.HELLO_BYTES, hello -> admit(connection, challenge, hello));
        connection.send(challenge);
    }

    private void admit(Connection connection, byte[] challenge, byte[] hello) {
        if (!Handshake.speaksOurProtocol(hello)) {
            connection.close();
            return;
        }
        int status = node.handshake().judge(challenge, hello);
        Receiver inbound = hops.get(Handshake.hopOf(hello));
        if (status != Handshake.ACCEPTED || inbound == null) {
            String trouble = "a sender with a different " + (status == Handshake.OTHER_SECRET ? "secret" : "plan")
                    + " was refused";
            node.notice(trouble);
            Optional.ofNullable(inbound).ifPresent(hop -> hop.link().note(trouble));
            // The next node at this address may run the sender's plan.
            int busy = status != Handshake.OTHER_SECRET && node.hasOpening() ? 1 : 0;
            refuse(
                    connection,
                    hello,
                    new Handshake.Answer(status == Handshake.ACCEPTED ? Handshake.OTHER_PLAN : status, busy, 0));
            return;
        }
        Session session = new Session(connection, node.handshake().keys(challenge, hello, false));
        Handshake.Answer answer = session.isAuthenticated()
                ? new Handshake.Answer(Handshake.ACCEPTED, 0, 0)
                : inbound.answerToOldSender();
        if (answer.status() != Handshake.ACCEPTED) {
            refuse(connection, hello, answer);
            return;
        }
        waitingSince.remove(connection);
        connection.send(node.handshake().answer(hello, answer));
        inbound.attach(node, session);
    }

    private void refuse(Connection connection, byte[] hello, Handshake.Answer answer) {
        connection.finishWith(
                node.handshake().answer(hello, answer), node.settings().patience());
    }

    /** Closes the connections that have waited longer than this. */
    void closeUnproven(Duration waited) {
        long now = System.nanoTime();
        while (!waitingSince.isEmpty() && now - waitingSince.values().iterator().next() >= waited.toNanos()) {
            closeOldest();
        }
    }

    private void closeOldest() {
        Connection oldest = waitingSince.keySet().iterator().next();
        waitingSince.remove(oldest);
        oldest.close();
    }
}
