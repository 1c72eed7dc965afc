package org.bxor.packet;

import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.bxor.Codec;
import org.bxor.internal.matrix.Draws;

/**
 * Turns the messages of one stream into self-describing packets. A message takes as many generations as it needs, of
 * packets no longer than it needs. Not thread-safe.
 */
public final class PacketEncoder {
    private final Codec codec;
    private final long stream;
    private final int maxPayload;
    private final byte[][] bitmaps;
    private final Random random;
    private long nextMessage;
    private MemorySegment work = MemorySegment.NULL;

    /**
     * Starts a stream with a random name, whose first message has number 0.
     *
     * @param maxPacketSize the datagram budget in bytes, header included
     * @throws IllegalArgumentException if the budget leaves no room for payload
     */
    public PacketEncoder(Codec codec, int maxPacketSize) {
        this(codec, new SecureRandom().nextLong(), maxPacketSize);
    }

    /**
     * Starts a stream with a given name, whose first message has number 0.
     *
     * @param stream the name. <b>Never use one twice</b>, as after a restart: a decoder cannot tell two streams of one
     *     name apart, and would mix their packets into wrong bytes
     * @param maxPacketSize the datagram budget in bytes, header included
     * @throws IllegalArgumentException if the budget leaves no room for payload
     */
    public PacketEncoder(Codec codec, long stream, int maxPacketSize) {
        int packets = codec.code().packets();
        int overhead = Header.overhead(packets);
        if (maxPacketSize <= overhead) {
            throw new IllegalArgumentException(
                    "a packet of this code needs at least " + (overhead + 1) + " bytes, not " + maxPacketSize);
        }
        this.codec = codec;
        this.stream = stream;
        // Not the stream itself, which a relay might also take for its seed.
        random = Draws.from(~stream);
        maxPayload = Math.min(maxPacketSize - overhead, Header.MAX_PAYLOAD);
        bitmaps = new byte[packets][];
        Arrays.setAll(bitmaps, row -> codec.code().encoding().row(row).toByteArray());
    }

    /** Returns the length of the longest message that fits in one generation. */
    public int generationCapacity() {
        return maxPayload * codec.code().packets();
    }

    /**
     * Returns the packets of the next message, by generation, then phase, then path.
     *
     * @throws IllegalArgumentException if the message is over 1 GiB
     */
    public List<Packet> encode(byte[] message) {
        return encode(ByteBuffer.wrap(message));
    }

    /** As {@link #encode(byte[])}, for the bytes between the buffer's position and limit. The position stays. */
    public List<Packet> encode(ByteBuffer message) {
        return encode(message, 0);
    }

    /**
     * As {@link #encode(byte[])}, with repair packets after each generation, so that it survives loss. Each combines only
     * its own path's packets. To make more later, give the packets to a {@link Recoder}.
     *
     * @param repairs how many for each path and generation
     */
    public List<Packet> encode(byte[] message, int repairs) {
        return encode(ByteBuffer.wrap(message), repairs);
    }

    /** As {@link #encode(byte[], int)}, for the bytes between the buffer's position and limit. The position stays. */
    public List<Packet> encode(ByteBuffer message, int repairs) {
        if (repairs < 0) {
            throw new IllegalArgumentException("there cannot be " + repairs + " repair packets");
        }
        int length = message.remaining();
        if (length > Header.MAX_MESSAGE) {
            throw new IllegalArgumentException("a message has at most 1 GiB, not " + length + " bytes");
        }
        int packets = codec.code().packets();
        // Spread evenly, because a source packet of padding alone would help an eavesdropper.
        int payload =
                (int) Math.ceilDiv(length, (long) packets * Math.max(1, Math.ceilDiv(length, generationCapacity())));
        int generations = new Header(packets, 0, stream, nextMessage, length, 0, payload).generations();
        MemorySegment content = MemorySegment.ofBuffer(message);
        List<List<Integer>> paths = codec.code().paths();
        List<Packet> result = new ArrayList<>();
        for (int generation = 0; generation < generations; generation++) {
            MemorySegment coded = encodeGeneration(content, generation, (long) packets * payload);
            for (int phase = 0, sent = 0; sent < packets; phase++) {
                for (int path = 0; path < paths.size(); path++) {
                    if (phase < paths.get(path).size()) {
                        int row = paths.get(path).get(phase);
                        Header header = new Header(packets, path, stream, nextMessage, length, generation, payload);
                        result.add(new Packet(header, phase, header.write(bitmaps[row], coded, (long) row * payload)));
                        sent++;
                    }
                }
            }
            if (repairs > 0) {
                result.addAll(repairs(result.subList(result.size() - packets, result.size()), repairs));
            }
        }
        nextMessage++;
        return result;
    }

    private List<Packet> repairs(List<Packet> generation, int count) {
        Map<Integer, PathPackets> paths = new TreeMap<>();
        for (Packet packet : generation) {
            ByteBuffer bytes = ByteBuffer.wrap(packet.bytes());
            paths.computeIfAbsent(packet.path(), _ -> new PathPackets(Header.read(bytes)))
                    .add(bytes);
        }
        List<Packet> repairs = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            paths.values()
                    .forEach(
                            path -> repairs.add(path.mix(random, codec.kernel()).orElseThrow()));
        }
        return repairs;
    }

    private MemorySegment encodeGeneration(MemorySegment content, int generation, long bytes) {
        if (work.byteSize() < 2 * bytes) {
            work = MemorySegment.ofArray(new byte[(int) (2 * bytes)]);
        }
        MemorySegment source = content.asSlice(generation * bytes);
        if (source.byteSize() < bytes) {
            source = work.asSlice(bytes, bytes).fill((byte) 0).copyFrom(source);
        }
        MemorySegment coded = work.asSlice(0, bytes);
        codec.encode(source.asSlice(0, bytes), coded);
        return coded;
    }
}
