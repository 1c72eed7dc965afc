package org.bxor.packet;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * Rebuilds the messages of one stream from its packets alone, in any order and with any duplicates. It needs no code:
 * each packet names its combination. Each message is delivered at most once. Not thread-safe.
 *
 * <p>Memory is bounded. When unfinished messages would pass the limit, those that have waited longest for a packet
 * are dropped, and so are stale ones. Checksums guard against accidents, not against forgers.
 */
public final class PacketDecoder {
    private static final byte[] NO_BYTES = {};

    private final Consumer<Message> consumer;
    private final long memoryLimit;
    private final int staleAfter;
    private final Solver solver;
    private final LinkedHashMap<Long, PartialMessage> partials = new LinkedHashMap<>(16, 0.75f, true);
    private final FinishedMessages finished = new FinishedMessages();
    private final ReceiptCounts counts = new ReceiptCounts();
    private OptionalLong stream;
    private byte[] sparePayloads = NO_BYTES;
    private long memoryHeld;
    private long delivered;
    private long dropped;
    private int rank;

    /**
     * Makes a decoder with the {@linkplain PacketOptions#defaults default options}.
     *
     * @param consumer gets each message, inside the call to {@code accept} that completes it
     */
    public PacketDecoder(Consumer<Message> consumer) {
        this(PacketOptions.defaults(), consumer);
    }

    /** Makes a decoder with the given options. */
    public PacketDecoder(PacketOptions options, Consumer<Message> consumer) {
        this.consumer = requireNonNull(consumer);
        memoryLimit = options.memoryLimit();
        staleAfter = options.staleAfter();
        stream = options.stream();
        solver = new Solver(options.kernel());
    }

    /** Takes one packet. The array is not kept. No content makes this method throw. */
    public Receipt accept(byte[] packet) {
        return accept(ByteBuffer.wrap(packet));
    }

    /** Takes the packet between the buffer's position and limit. The buffer is not kept, and its position stays. */
    public Receipt accept(ByteBuffer packet) {
        ByteBuffer bytes = packet.slice();
        Receipt fault = Header.fault(bytes);
        if (fault != null) {
            return counts.add(fault);
        }
        Header header = Header.read(bytes);
        Receipt receipt = counts.add(take(header, bytes));
        if (receipt == Receipt.USEFUL && rank == header.packets()) {
            solve(header);
        }
        return receipt;
    }

    private Receipt take(Header header, ByteBuffer packet) {
        if (stream.isPresent() && stream.getAsLong() != header.stream()) {
            return Receipt.OTHER_STREAM;
        }
        PartialMessage message = partials.get(header.message());
        if (message == null) {
            if (finished.contains(header.message())) {
                rank = header.packets();
                return Receipt.REDUNDANT;
            }
            // Room for every generation to be open at once, since packets may come in any order.
            if (PartialMessage.baseFootprint(header) + header.generations() * Generation.footprint(header)
                    > memoryLimit) {
                return Receipt.TOO_LARGE;
            }
            stream = OptionalLong.of(header.stream());
            message = new PartialMessage(header);
            partials.put(header.message(), message);
            memoryHeld += message.footprint();
        } else if (!message.first().agreesWith(header)) {
            return Receipt.INCONSISTENT;
        }
        message.touch(delivered);
        if (message.isSolved(header.generation())) {
            rank = header.packets();
            return Receipt.REDUNDANT;
        }
        Generation generation = message.generation(header.generation());
        if (generation == null) {
            generation = open(message, header);
        }
        boolean useful = generation.add(header, packet);
        rank = generation.rank();
        return useful ? Receipt.USEFUL : Receipt.REDUNDANT;
    }

    private Generation open(PartialMessage message, Header header) {
        memoryHeld += Generation.footprint(header);
        while (memoryHeld > memoryLimit) {
            // Never the current message: it is the latest used, and fits on its own.
            dropOldest();
        }
        byte[] payloads =
                sparePayloads.length == header.generationBytes() ? sparePayloads : new byte[header.generationBytes()];
        sparePayloads = NO_BYTES;
        return message.open(header.generation(), payloads);
    }

    private void dropOldest() {
        memoryHeld -= partials.pollFirstEntry().getValue().footprint();
        dropped++;
    }

    private void solve(Header header) {
        PartialMessage message = requireNonNull(partials.get(header.message()));
        Generation generation = requireNonNull(message.generation(header.generation()));
        solver.solve(header, generation, message.content());
        message.markSolved(header.generation());
        sparePayloads = generation.payloads();
        memoryHeld -= Generation.footprint(header);
        if (message.isComplete()) {
            partials.remove(header.message());
            memoryHeld -= message.footprint();
            finished.add(header.message());
            delivered++;
            while (!partials.isEmpty() && partials.firstEntry().getValue().age(delivered) >= staleAfter) {
                dropOldest();
            }
            consumer.accept(new Message(header.message(), message.content()));
        }
    }

    /** Returns the rank of the generation of the last packet that was not refused. At n, that generation is solved. */
    public int rank() {
        return rank;
    }

    /** Returns how many packets have had the given receipt. */
    public long count(Receipt receipt) {
        return counts.of(receipt);
    }

    /** Returns how many messages are waiting for more packets. */
    public int pendingMessages() {
        return partials.size();
    }

    /** Returns how many unfinished messages were dropped, as stale or to stay within the memory limit. */
    public long droppedMessages() {
        return dropped;
    }

    long inversions() {
        return solver.inversions();
    }
}
