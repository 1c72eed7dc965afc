package org.bxor.transport.internal.spare;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.bxor.Mode;
import org.bxor.network.Network;
import org.bxor.network.Planner;
import org.bxor.transport.internal.flow.SinkOutput;
import org.bxor.transport.internal.link.EmbeddedPeer;
import org.bxor.transport.internal.link.NodeLoop;
import org.bxor.transport.internal.link.NodeSettings;
import org.bxor.transport.internal.wire.Frame;
import org.bxor.transport.internal.wire.Framing;
import org.bxor.transport.internal.wire.Handshake;
import org.bxor.transport.internal.wire.Opening;
import org.bxor.transport.internal.wire.SigningKey;

/** The part of the wire's fuzzing that speaks to the nodes of a plan with a spare, with right tags. */
public final class SpareFuzzing {
    private static final Handshake KEYS = new Handshake(
            new SigningKey(new byte[16]),
            new Framing(Planner.of(Network.builder()
                            .link("s", "m")
                            .link("s", "m")
                            .link("m", "t")
                            .link("m", "t")
                            .build())
                    .withSpare(1)
                    .plan()));
    private static final Opening OPENING = Opening.create(Mode.PLAIN, KEYS);

    private SpareFuzzing() {}

    public static void run(byte[] script) {
        for (String name : List.of("m", "t")) {
            for (boolean toSender : name.equals("m") ? List.of(false, true) : List.of(false)) {
                EmbeddedPeer peer = new EmbeddedPeer(KEYS);
                NodeLoop node = new NodeLoop(KEYS, NodeSettings.DEFAULT, peer.channel.eventLoop());
                SinkOutput output = name.equals("t") ? new SinkOutput(node) : null;
                SpareTraffic traffic = new SpareTraffic(node, name, null, output);
                node.drive(traffic);
                if (toSender) {
                    node.open(OPENING);
                    traffic.senders()
                            .getFirst()
                            .answered(peer.session(true), new Handshake.Answer(Handshake.ACCEPTED, 0, 0));
                } else {
                    traffic.receiver(KEYS.framing()
                                    .hopsWhere(hop -> hop.to().equals(name))
                                    .getFirst())
                            .attach(node, peer.session(false));
                }
                peer.say(
                        ByteBuffer.wrap(script),
                        toSender,
                        OPENING,
                        value -> KEYS.framing()
                                .parse(Mode.PLAIN, Frame.positionIn(value), Frame.valueIn(value))
                                .map(frame -> KEYS.framing().packetSize(Mode.PLAIN, frame)
                                        + (Frame.hasCombinations(value) ? 1 : 0))
                                .orElse(0));
                traffic.tick();
                peer.stop(node, traffic);
                Optional.ofNullable(output).ifPresent(SinkOutput::discard);
            }
        }
    }
}
