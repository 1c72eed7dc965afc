package org.bxor.packet;

import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import org.bxor.Kernel;
import org.bxor.internal.matrix.Draws;
import org.jspecify.annotations.Nullable;

/**
 * Makes new packets from the ones that it has seen, with no decoding, for relays on lossy links. A sender can use one
 * too, to make repair packets for as long as they are asked for. Not thread-safe.
 *
 * <p>A new packet is the XOR of a random choice among the packets of one path and generation. Paths are never mixed, so
 * no set of paths reveals more than it did. When memory is short, the groups that have waited longest are forgotten.
 */
public final class Recoder {
    private record Key(long message, int generation, int path) {}

    private final long memoryLimit;
    private final Kernel kernel;
    private final Random random;
    private final LinkedHashMap<Key, PathPackets> groups = new LinkedHashMap<>(16, 0.75f, true);
    private OptionalLong stream;
    private @Nullable Key latest;
    private long memoryHeld;

    /** Makes a recoder with the {@linkplain PacketOptions#defaults default options}. */
    public Recoder(long seed) {
        this(PacketOptions.defaults(), seed);
    }

    /**
     * Makes a recoder with the given options.
     *
     * @param seed seeds its choices; give each recoder on a path a different one
     */
    public Recoder(PacketOptions options, long seed) {
        memoryLimit = options.memoryLimit();
        kernel = options.kernel();
        stream = options.stream();
        random = Draws.from(seed);
    }

    /** Takes one packet. It is useful if it adds to what is held of its path and generation. The array is not kept. */
    public Receipt accept(byte[] packet) {
        return accept(ByteBuffer.wrap(packet));
    }

    /** Takes the packet between the buffer's position and limit. The buffer is not kept, and its position stays. */
    public Receipt accept(ByteBuffer packet) {
        ByteBuffer bytes = packet.slice();
        Receipt fault = Header.fault(bytes);
        if (fault != null) {
            return fault;
        }
        Header header = Header.read(bytes);
        if (stream.isPresent() && stream.getAsLong() != header.stream()) {
            return Receipt.OTHER_STREAM;
        }
        if (PathPackets.footprint(header) > memoryLimit) {
            return Receipt.TOO_LARGE;
        }
        stream = OptionalLong.of(header.stream());
        Key key = new Key(header.message(), header.generation(), header.path());
        PathPackets group = groups.get(key);
        if (group == null) {
            memoryHeld += PathPackets.footprint(header);
            while (memoryHeld > memoryLimit) {
                memoryHeld -=
                        PathPackets.footprint(groups.pollFirstEntry().getValue().header());
            }
            group = new PathPackets(header);
            groups.put(key, group);
        } else if (!group.header().agreesWith(header)) {
            return Receipt.INCONSISTENT;
        }
        latest = key;
        return group.add(bytes) ? Receipt.USEFUL : Receipt.REDUNDANT;
    }

    /** Returns a new packet for the path and generation of the last packet that was not refused, if any is held. */
    public Optional<Packet> recode() {
        return latest == null ? Optional.empty() : recode(latest.message, latest.generation, latest.path);
    }

    /** Returns a new packet for the given path and generation, if any is held. */
    public Optional<Packet> recode(long message, int generation, int path) {
        return Optional.ofNullable(groups.get(new Key(message, generation, path)))
                .flatMap(group -> group.mix(random, kernel));
    }
}
