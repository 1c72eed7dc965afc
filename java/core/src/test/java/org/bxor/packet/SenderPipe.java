package org.bxor.packet;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;

/** Decodes what native/sender/test/messages.c prints, for .ci/steps/sender.sh. Each message loses a path, and with repairs, two datagrams of every other. */
public final class SenderPipe {
    private SenderPipe() {}

    /** Takes the number of messages that must come. */
    public static void main(String[] args) {
        List<ByteBuffer> delivered = new ArrayList<>();
        MessageConsumer consumer = (stream, number, message) -> delivered.add(
                ByteBuffer.allocate(message.remaining()).put(message).flip());
        SecretKey key = new SecretKeySpec(Arrays.copyOf(new byte[] {1, 2, 3}, 32), "ChaCha20");
        PacketDecoder plain = PacketDecoder.of(PacketOptions.defaults(), consumer);
        PacketDecoder keyed = PacketDecoder.of(PacketOptions.defaults().withKeys(stream -> key), consumer);
        String[] messages = new BufferedReader(new InputStreamReader(System.in, UTF_8))
                .lines()
                .collect(Collectors.joining("\n"))
                .split("message", 0);
        Random random = new Random(1);
        for (int i = 1; i < messages.length; i++) {
            boolean hasRepairs = messages[i].startsWith(" with repairs");
            Map<Byte, List<byte[]>> paths = messages[i]
                    .lines()
                    .skip(1)
                    .map(HexFormat.of()::parseHex)
                    .collect(Collectors.groupingBy(line -> line[0]));
            paths.remove((byte) random.nextInt(paths.size()));
            for (List<byte[]> lines : paths.values()) {
                Collections.shuffle(lines, random);
                for (byte[] line : lines.subList(hasRepairs ? 2 : 0, lines.size())) {
                    Receipt receipt =
                            ((line[2] & 0x30) == 0 ? plain : keyed).accept(Arrays.copyOfRange(line, 1, line.length));
                    check(!receipt.isRefused(), "message " + i + " is " + receipt);
                }
            }
            int length = new int[] {0, 1, 20, 200, 700}[(i - 1) % 5];
            ByteBuffer expected = ByteBuffer.allocate(length);
            IntStream.range(0, length).forEach(at -> expected.put(at, (byte) (7 * at + length)));
            check(
                    delivered.size() == i && delivered.get(i - 1).equals(expected),
                    "message " + i + " is wrong or missing");
        }
        check(delivered.size() == Integer.parseInt(args[0]), delivered.size() + " messages came");
        System.out.println(delivered.size() + " messages came out right");
    }

    private static void check(boolean holds, String otherwise) {
        if (!holds) {
            throw new AssertionError(otherwise);
        }
    }
}
