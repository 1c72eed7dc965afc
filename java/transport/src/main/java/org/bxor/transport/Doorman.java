package org.bxor.transport;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandler;
import io.netty.channel.ChannelInitializer;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.SequencedMap;

/** Meets every connection that comes in. Until it has proven itself, one costs a hundred bytes for a few seconds. */
@ChannelHandler.Sharable
final class Doorman extends ChannelInitializer<Channel> {
    private static final int MAX_WAITING = 256;

    private final Hub hub;
    private final Map<Integer, Inbound> hops;
    private final SequencedMap<Connection, Long> waitingSince = new LinkedHashMap<>();

    /** @param hops those that are planned to arrive at this address */
    Doorman(Hub hub, Map<Integer, Inbound> hops) {
        this.hub = hub;
        this.hops = hops;
    }

    @Override
    protected void initChannel(Channel channel) {
        // The oldest goes, so that idle strangers cannot keep a real link out.
        if (waitingSince.size() == MAX_WAITING) {
            waitingSince.pollFirstEntry().getKey().close();
        }
        Connection connection = hub.track(new Connection(channel));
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
        int status = hub.handshake().judge(challenge, hello);
        Inbound inbound = hops.get(Handshake.hopOf(hello));
        Handshake.Answer answer = status == Handshake.ACCEPTED && inbound != null
                ? inbound.answer()
                : new Handshake.Answer(status == Handshake.ACCEPTED ? Handshake.OTHER_PLAN : status, 0, 0);
        if (inbound != null && answer.status() == Handshake.ACCEPTED) {
            waitingSince.remove(connection);
            connection.send(hub.handshake().answer(hello, answer));
            inbound.attach(connection);
            return;
        }
        if (answer.status() != Handshake.NOT_WANTED) {
            String trouble = "a sender with a different "
                    + (answer.status() == Handshake.OTHER_SECRET ? "secret" : "plan") + " was refused";
            hub.notice(trouble);
            Optional.ofNullable(inbound).ifPresent(hop -> hop.note(trouble));
        }
        connection.finishWith(hub.handshake().answer(hello, answer));
    }

    /** Closes the connections that have waited longer than this. */
    void dismiss(Duration waited) {
        long now = System.nanoTime();
        while (!waitingSince.isEmpty() && now - waitingSince.firstEntry().getValue() >= waited.toNanos()) {
            waitingSince.pollFirstEntry().getKey().close();
        }
    }
}
