package org.bxor.packet;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.bxor.BalancedCode;
import org.bxor.Codec;
import org.bxor.Plain;

/** Writes or reads packets of version 1 with only what the first release offers, for .ci/steps/compatibility.sh. */
@SuppressWarnings("deprecation") // What was released must keep working.
public final class PacketPipe {
    static final int MESSAGES = 200;

    private PacketPipe() {}

    public static void main(String[] args) throws IOException {
        if (args[0].equals("write")) {
            write(new DataOutputStream(System.out));
        } else {
            read(new DataInputStream(System.in));
        }
    }

    static byte[] content(long number) {
        return Plain.bytes((int) (number * number), number);
    }

    /** Each path loses a packet of every generation, so that the repairs are needed. */
    private static void write(DataOutputStream out) throws IOException {
        PacketEncoder encoder = new PacketEncoder(Codec.of(BalancedCode.forPaths(3, 12, 1)), 1, 600);
        for (int number = 0; number < MESSAGES; number++) {
            for (Packet packet : encoder.encode(content(number), 20)) {
                if (packet.phase() != number % 4) {
                    out.writeInt(packet.bytes().length);
                    out.write(packet.bytes());
                }
            }
        }
        out.writeInt(0);
        out.flush();
    }

    private static void read(DataInputStream in) throws IOException {
        List<Message> messages = new ArrayList<>();
        PacketDecoder decoder = new PacketDecoder(messages::add);
        for (int size = in.readInt(); size > 0; size = in.readInt()) {
            decoder.accept(in.readNBytes(size));
        }
        long right = messages.stream()
                .filter(message -> Arrays.equals(message.bytes(), content(message.number())))
                .count();
        if (right != MESSAGES) {
            throw new AssertionError(right + " of " + MESSAGES + " messages came out right");
        }
        System.out.println(right + " messages came out right");
    }
}
