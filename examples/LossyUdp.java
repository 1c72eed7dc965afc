import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.bxor.BalancedCode;
import org.bxor.Codec;
import org.bxor.packet.Packet;
import org.bxor.packet.PacketDecoder;
import org.bxor.packet.PacketEncoder;
import org.bxor.packet.Receipt;
import org.bxor.packet.Recoder;

/**
 * Sends messages over three UDP paths on loopback, each through a relay that recodes, and drops a fifth of the
 * datagrams on every link. Nothing is ever sent back: repair packets make up for the loss.
 */
public final class LossyUdp {
    private static final int PATHS = 3;
    private static final int DATAGRAM = 1200;
    private static final int REPAIRS = 28;
    private static final int MESSAGES = 100;
    private static final double LOSS = 0.2;

    private final Random weather = new Random(1);
    private final ByteBuffer datagram = ByteBuffer.allocateDirect(DATAGRAM);
    private final List<DatagramChannel> sockets = new ArrayList<>();
    private int intact;

    void main() throws IOException {
        // The stream's name is fixed so that every run is the same. A real sender leaves it out, and gets a new one.
        PacketEncoder encoder = new PacketEncoder(Codec.of(BalancedCode.forPaths(PATHS, 48, 1)), 42, DATAGRAM);
        PacketDecoder decoder = new PacketDecoder(
                message -> intact += Arrays.equals(message.bytes(), content(message.number())) ? 1 : 0);
        DatagramChannel source = open();
        DatagramChannel sink = open();
        List<DatagramChannel> relays = List.of(open(), open(), open());
        List<Recoder> recoders = List.of(new Recoder(1), new Recoder(2), new Recoder(3));

        for (int number = 0; number < MESSAGES; number++) {
            for (Packet packet : encoder.encode(content(number), REPAIRS)) {
                DatagramChannel relay = relays.get(packet.path());
                Recoder recoder = recoders.get(packet.path());
                send(source, packet, relay);
                while (receive(relay)) {
                    recoder.accept(datagram);
                }
                // The relay sends in every phase, even one in which it got nothing.
                for (Packet mixed : recoder.recode().stream().toList()) {
                    send(relay, mixed, sink);
                }
                while (receive(sink)) {
                    decoder.accept(datagram);
                }
            }
        }
        for (DatagramChannel socket : sockets) {
            socket.close();
        }
        IO.println(intact + " of " + MESSAGES + " messages arrived, from " + decoder.count(Receipt.USEFUL)
                + " useful packets");
    }

    private static byte[] content(long number) {
        byte[] content = new byte[50_000];
        new Random(number).nextBytes(content);
        return content;
    }

    private DatagramChannel open() throws IOException {
        DatagramChannel socket =
                DatagramChannel.open().bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        socket.configureBlocking(false);
        sockets.add(socket);
        return socket;
    }

    private void send(DatagramChannel from, Packet packet, DatagramChannel to) throws IOException {
        if (weather.nextDouble() >= LOSS) {
            from.send(ByteBuffer.wrap(packet.bytes()), to.getLocalAddress());
        }
    }

    private boolean receive(DatagramChannel socket) throws IOException {
        boolean arrived = socket.receive(datagram.clear()) != null;
        datagram.flip();
        return arrived;
    }
}
