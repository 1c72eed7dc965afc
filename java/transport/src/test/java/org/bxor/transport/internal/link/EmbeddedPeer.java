package org.bxor.transport.internal.link;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.TimeUnit;
import java.util.function.LongToIntFunction;
import org.bxor.transport.internal.flow.Traffic;
import org.bxor.transport.internal.wire.Authenticator;
import org.bxor.transport.internal.wire.Frame;
import org.bxor.transport.internal.wire.Handshake;
import org.bxor.transport.internal.wire.Opening;
import org.bxor.transport.internal.wire.Signal;

/** The other end of a hop with no socket, which holds the secret and says what it is told to. */
public final class EmbeddedPeer {
    public final EmbeddedChannel channel = new EmbeddedChannel();

    private final byte[] challenge = Handshake.challenge();
    private final Handshake handshake;
    private final byte[] hello;

    public EmbeddedPeer(Handshake handshake) {
        this.handshake = handshake;
        hello = handshake.hello(challenge, 0);
    }

    /** The node's side of a connection of version 2. */
    public Session session(boolean ofSender) {
        return new Session(new Connection(channel), handshake.keys(challenge, hello, ofSender));
    }

    /**
     * Sends messages with right tags. Each is a byte that picks its type and the form of its value, then that value, then what
     * body it may need; the script's end is taken for zeros.
     */
    public void say(ByteBuffer script, boolean toSender, Opening opening, LongToIntFunction bodyOfFrame) {
        Authenticator tags =
                handshake.keys(challenge, hello, !toSender).orElseThrow().outgoing();
        while (script.hasRemaining() && channel.isOpen()) {
            int first = script.get();
            int type = (first & 15) % 11;
            long value = first < 0 ? ByteBuffer.wrap(take(script, 8)).getLong() : take(script, 1)[0];
            if (type == Signal.FRAME && first >= 0) {
                value = new Frame(value >> 4 & 7, (value & 15) == 0 ? 256 : (int) value & 15, (value & 15) != 0)
                        .placedValue((first & 16) != 0);
            }
            int body = type == Signal.FRAME
                    ? bodyOfFrame.applyAsInt(value)
                    : type == Signal.PROGRESS ? 18 * (int) (value & 3) : 0;
            send(tags, Signal.of(type, value));
            if (type == Signal.OPENING || body > 0) {
                send(tags, type == Signal.OPENING ? opening.bytes() : take(script, body));
            }
            channel.runPendingTasks();
        }
    }

    private static byte[] take(ByteBuffer script, int count) {
        byte[] bytes = new byte[count];
        script.get(bytes, 0, Math.min(count, script.remaining()));
        return bytes;
    }

    private void send(Authenticator tags, byte[] piece) {
        play(channel, Unpooled.wrappedBuffer(piece, tags.tag(Unpooled.wrappedBuffer(piece))));
    }

    public static void play(EmbeddedChannel channel, ByteBuf bytes) {
        Connection connection = channel.pipeline().get(Connection.class);
        if (channel.isOpen()) {
            channel.writeInbound(bytes);
        }
        if (connection != null && connection.failure() != null && !(connection.failure() instanceof IOException)) {
            throw new AssertionError("the parser threw", connection.failure());
        }
    }

    public static void settle(EmbeddedChannel channel) {
        for (int round = 0; round < 3; round++) {
            channel.advanceTimeBy(3, TimeUnit.SECONDS);
            channel.runPendingTasks();
        }
        channel.finishAndReleaseAll();
        channel.runPendingTasks();
    }

    /** Stops a node, which must then end without a fault of its own. */
    public void stop(NodeLoop node, Traffic traffic) {
        traffic.cancel();
        node.pump();
        settle(channel);
        if (!node.finished().isDone()) {
            throw new AssertionError("the node hangs");
        }
        node.finished().join();
    }
}
