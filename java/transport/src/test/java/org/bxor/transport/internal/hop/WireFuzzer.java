package org.bxor.transport.internal.hop;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongToIntFunction;
import org.bxor.Mode;
import org.bxor.network.Network;
import org.bxor.network.Planner;
import org.bxor.transport.internal.flow.SinkOutput;
import org.bxor.transport.internal.flow.SourceInput;
import org.bxor.transport.internal.link.Connection;
import org.bxor.transport.internal.link.EmbeddedPeer;
import org.bxor.transport.internal.link.NodeLoop;
import org.bxor.transport.internal.link.NodeSettings;
import org.bxor.transport.internal.link.Session;
import org.bxor.transport.internal.node.RunningNode;
import org.bxor.transport.internal.spare.SpareFuzzing;
import org.bxor.transport.internal.wire.Frame;
import org.bxor.transport.internal.wire.Framing;
import org.bxor.transport.internal.wire.Handshake;
import org.bxor.transport.internal.wire.Opening;
import org.bxor.transport.internal.wire.SigningKey;

/**
 * A Jazzer target, with no sockets. Its input is what a stranger sends, or what a peer sends after a handshake, or edits to a
 * stream that was recorded, in either version. It is also played back to a sender, and sent as messages with right tags.
 */
public final class WireFuzzer {
    private static final byte[] CONTENT = "One link, one generation.\n".getBytes(US_ASCII);
    private static final Handshake KEYS = new Handshake(
            new SigningKey("sixteen or more bytes".getBytes(US_ASCII)),
            new Framing(Planner.of(Network.builder().link("s", "t").build()).plan()));
    private static final Opening OPENING = Opening.create(Mode.PLAIN, KEYS);
    private static final byte[] GENUINE = golden("v1");
    /** A challenge, its hello, and what the sender sent after that. */
    private static final byte[] GENUINE_2 = golden("v2");

    private static final int HANDSHAKE = Handshake.CHALLENGE_BYTES + Handshake.HELLO_BYTES;

    private WireFuzzer() {}

    private static byte[] golden(String version) {
        try (InputStream input = WireFuzzer.class.getResourceAsStream("/golden/" + version + "/stream.bin")) {
            return input.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static byte[] genuineStream() {
        return GENUINE.clone();
    }

    public static byte[] genuineStreamOfVersion2() {
        return Arrays.copyOfRange(GENUINE_2, HANDSHAKE, GENUINE_2.length);
    }

    public static void fuzzerTestOneInput(byte[] data) throws InterruptedException {
        if (data.length == 0) {
            return;
        }
        byte[] rest = Arrays.copyOfRange(data, 1, data.length);
        if ((data[0] & 16) != 0) {
            speakWithTags(rest);
            SpareFuzzing.run(rest);
            return;
        }
        boolean isVersion2 = (data[0] & 8) != 0;
        byte[] stream = (data[0] & 1) != 0 ? rest : isVersion2 ? genuineStreamOfVersion2() : genuineStream();
        for (ByteBuffer edits = ByteBuffer.wrap(rest); (data[0] & 1) == 0 && edits.remaining() >= 3; ) {
            stream[edits.getChar() % stream.length] = edits.get();
        }
        boolean authenticated = (data[0] & 6) != 0;
        if (isVersion2
                ? receiveVersion2(stream) && (data[0] & 1) != 0
                : receive(stream, authenticated) && !authenticated) {
            throw new AssertionError("a stranger got in");
        }
        toSender(
                peer -> new Session(new Connection(peer.channel), Optional.empty()),
                peer -> EmbeddedPeer.play(peer.channel, Unpooled.wrappedBuffer(stream)));
    }

    /** Returns whether a stream of version 1 delivered the content, and throws if it delivered anything else. */
    public static boolean receive(byte[] stream, boolean authenticated) throws InterruptedException {
        EmbeddedChannel channel = new EmbeddedChannel();
        RunningNode running = new RunningNode(KEYS, "t", NodeSettings.DEFAULT, channel.eventLoop());
        running.acceptor(List.of(0)).initChannel(channel);
        byte[] challenge = ByteBufUtil.getBytes(channel.readOutbound());
        if (authenticated) {
            byte[] fields = Arrays.copyOf(KEYS.hello(challenge, 0), Handshake.HELLO_BYTES - 32);
            fields[5] = 0;
            channel.writeInbound(Unpooled.wrappedBuffer(fields, KEYS.secret().mac("hello", challenge, fields)));
        }
        EmbeddedPeer.play(channel, Unpooled.wrappedBuffer(stream));
        running.cancel();
        EmbeddedPeer.settle(channel);
        try (running) {
            return delivers(destination -> running.receive(destination, () -> {}));
        }
    }

    /** The same for what follows the recorded handshake of version 2. */
    public static boolean receiveVersion2(byte[] stream) throws InterruptedException {
        byte[] challenge = Arrays.copyOf(GENUINE_2, Handshake.CHALLENGE_BYTES);
        byte[] hello = Arrays.copyOfRange(GENUINE_2, Handshake.CHALLENGE_BYTES, HANDSHAKE);
        return toReceiver(
                peer -> new Session(new Connection(peer.channel), KEYS.keys(challenge, hello, false)),
                peer -> EmbeddedPeer.play(peer.channel, Unpooled.wrappedBuffer(stream)));
    }

    private static void speakWithTags(byte[] script) throws InterruptedException {
        LongToIntFunction body = value -> (int) Math.min(Frame.valueIn(value) & 0xFFFF, 300) + 4;
        toReceiver(peer -> peer.session(false), peer -> peer.say(ByteBuffer.wrap(script), false, OPENING, body));
        toSender(peer -> peer.session(true), peer -> peer.say(ByteBuffer.wrap(script), true, OPENING, body));
    }

    private interface Receiving {
        void into(SinkOutput.Destination destination) throws IOException, InterruptedException;
    }

    private static boolean delivers(Receiving receiving) throws InterruptedException {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        boolean delivered = true;
        try {
            receiving.into(_ -> Channels.newChannel(output));
        } catch (IOException refused) {
            delivered = false;
        }
        if (!Arrays.equals(output.toByteArray(), delivered ? CONTENT : new byte[0])) {
            throw new AssertionError("wrong bytes");
        }
        return delivered;
    }

    private static boolean toReceiver(Function<EmbeddedPeer, Session> session, Consumer<EmbeddedPeer> speech)
            throws InterruptedException {
        EmbeddedPeer peer = new EmbeddedPeer(KEYS);
        NodeLoop node = new NodeLoop(KEYS, NodeSettings.DEFAULT, peer.channel.eventLoop());
        SinkOutput output = new SinkOutput(node);
        Forwarder forwarder = new Forwarder(node, "t", null, output);
        node.drive(forwarder);
        forwarder.receiver(0).attach(node, session.apply(peer));
        speech.accept(peer);
        peer.stop(node, forwarder);
        boolean delivered = delivers(output::receive);
        output.discard();
        return delivered;
    }

    private static void toSender(Function<EmbeddedPeer, Session> session, Consumer<EmbeddedPeer> speech) {
        EmbeddedPeer peer = new EmbeddedPeer(KEYS);
        NodeLoop node = new NodeLoop(KEYS, NodeSettings.DEFAULT, peer.channel.eventLoop());
        Forwarder forwarder = new Forwarder(node, "s", new SourceInput(node), null);
        node.drive(forwarder);
        node.open(OPENING);
        forwarder.senders().getFirst().answered(session.apply(peer), new Handshake.Answer(Handshake.ACCEPTED, 0, 0));
        speech.accept(peer);
        peer.stop(node, forwarder);
    }
}
