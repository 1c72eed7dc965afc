package org.bxor.packet;

import java.io.DataOutputStream;
import java.io.IOException;
import org.bxor.BalancedCode;
import org.bxor.Codec;
import org.bxor.Mode;

/** Writes the messages of {@link PacketPipe} with the settings that came after the second release, for .ci/steps/compatibility.sh. */
public final class SettingsPipe {
    private SettingsPipe() {}

    /** Takes the number of paths and the mode. One path is dead, and the others lose a packet of each generation. */
    public static void main(String[] args) throws IOException {
        PacketEncoder encoder = PacketEncoder.builder(Codec.of(BalancedCode.forPaths(Integer.parseInt(args[0]), 12, 1)))
                .maxPacketSize(300)
                .repairs(1)
                .sparePaths(1)
                .mode(Mode.valueOf(args[1]))
                .interleave(4)
                .shrinkShortMessages(true)
                .build();
        DataOutputStream out = new DataOutputStream(System.out);
        for (int number = 0; number < PacketPipe.MESSAGES; number++) {
            for (Packet packet : encoder.encode(PacketPipe.content(number))) {
                if (packet.path() != number % 2 && packet.phase() != 0) {
                    out.writeInt(packet.bytes().length);
                    out.write(packet.bytes());
                }
            }
        }
        out.writeInt(0);
        out.flush();
    }
}
