package org.bxor.internal.packet;

import static java.util.Objects.requireNonNull;

import java.lang.foreign.MemorySegment;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.bxor.BalancedCode;
import org.bxor.BitMatrix;
import org.bxor.Kernel;
import org.bxor.internal.packet.repair.Interpolation;
import org.bxor.internal.seal.Seal;
import org.bxor.packet.PacketConsumer;
import org.jspecify.annotations.Nullable;

/** Writes packets of version 2. Its slots are each path's packets, as long as the longest path, then each path's repairs. */
public final class Version2Writer extends PacketWriter {
    private final SecureRandom random = new SecureRandom();
    private final int repairs;
    private final int[] pathPackets;
    private final Interpolation[] repairCodes;
    private final @Nullable Interpolation spareCode;
    private final AcrossPaths acrossPaths = new AcrossPaths();
    private final int[] ownPaths;
    private final int[] sparePaths;
    private @Nullable Slots slots;
    private @Nullable Seal seal;
    private Block content = Block.EMPTY;

    public Version2Writer(Protection protection, Kernel kernel, long stream, int maxPacketSize) {
        super(protection.fullShape(maxPacketSize), stream, rowsByPath(protection), kernel);
        header.run = random.nextLong();
        repairs = protection.repairs();
        pathPackets = protection.pathPackets();
        if ((long) slotCount() * full.bodyBytes() > Shape.MAX_MESSAGE) {
            throw new IllegalArgumentException("a generation of %d packets of %d bytes is over 1 GiB; use fewer repairs"
                    .formatted(slotCount(), full.size));
        }
        Map<Integer, Interpolation> byPackets = new HashMap<>();
        repairCodes = Arrays.stream(pathPackets, 0, repairs == 0 ? 0 : pathPackets.length)
                .mapToObj(count -> byPackets.computeIfAbsent(
                        count, _ -> Interpolation.ofRepairs(kernel).encoding(full.bits, count, repairs)))
                .toArray(Interpolation[]::new);
        spareCode =
                full.spares == 0 ? null : Interpolation.ofSpares(kernel).encoding(full.bits, full.paths, full.spares);
        ownPaths = IntStream.range(0, full.paths).toArray();
        sparePaths = IntStream.range(full.paths, pathPackets.length).toArray();
    }

    /** Rows of zeros fill up the shorter paths. */
    private static BitMatrix rowsByPath(Protection protection) {
        BalancedCode code = protection.code();
        int phases = Arrays.stream(protection.pathPackets()).max().orElseThrow();
        List<BitSet> rows = new ArrayList<>();
        for (List<Integer> path : code.paths()) {
            path.forEach(row -> rows.add(code.encoding().row(row)));
            rows.addAll(Collections.nCopies(phases - path.size(), new BitSet()));
        }
        return BitMatrix.of(code.packets(), rows);
    }

    private int slotCount() {
        return full.slots() + pathPackets.length * repairs;
    }

    @Override
    void writeGeneration(MemorySegment message, int wanted, PacketConsumer consumer) {
        if (wanted != repairs) {
            throw new IllegalArgumentException("this encoder was built for %d repairs, not %d; set them on its builder"
                    .formatted(repairs, wanted));
        }
        Slots coded = Slots.reusing(slots, header.shape, slotCount());
        if (slots == null || slots.block != coded.block) {
            writeBitmaps(coded);
            protect(coded, Shape.BITMAP);
        }
        slots = coded;
        if (full.mode.isSealed()) {
            encodeSealed(message, coded);
        } else {
            encodePlain(message, coded);
        }
        protect(coded, Shape.PAYLOAD);
        lendAll(coded, consumer);
    }

    private void encodeSealed(MemorySegment message, Slots coded) {
        Shape shape = header.shape;
        if (header.generation == 0) {
            byte[] keyMaterial = new byte[shape.packets * shape.keyBytes];
            random.nextBytes(keyMaterial);
            seal = header.seal(keyMaterial);
            encode(MemorySegment.ofArray(keyMaterial), 0, coded, Shape.KEY);
            protect(coded, Shape.KEY);
        }
        int length = shape.lengthOf(header.generation);
        content = content.atLeast(length);
        MemorySegment.copy(message, (long) header.generation * shape.capacity, content.segment, 0, length);
        Block source = sourceBlock();
        requireNonNull(seal)
                .close(
                        header.generation,
                        header.generation == shape.generations - 1,
                        content.bytes,
                        length,
                        source.bytes);
        Arrays.fill(source.bytes, length + shape.tagBytes(), shape.generationBytes(), (byte) 0);
        encode(source.segment, 0, coded, Shape.PAYLOAD);
    }

    /** Computes one field of the spare paths, and of every path's repairs. */
    private void protect(Slots coded, int field) {
        if (spareCode != null) {
            acrossPaths.apply(spareCode, coded, field, ownPaths, sparePaths, sparePaths.length);
        }
        for (int path = 0; path < repairCodes.length; path++) {
            coded.interpolate(repairCodes[path], field, path * full.phases, coded, full.slots() + path * repairs);
        }
    }

    private void lendAll(Slots coded, PacketConsumer consumer) {
        for (int round = 0; round < full.phases + repairs; round++) {
            int repair = round - full.phases;
            for (int path = 0; path < pathPackets.length; path++) {
                int packets = pathPackets[path];
                header.pathPackets = packets;
                if (repair >= 0 || round < packets) {
                    int slot = repair < 0 ? path * full.phases + round : full.slots() + path * repairs + repair;
                    lend(coded, slot, path, repair < 0 ? round : packets + repair, consumer);
                }
            }
        }
    }

    /** A whole source packet of zeros would expose those that it is XORed with. */
    @Override
    void pad(byte[] source, int start, int end) {
        if (end - start < header.shape.payload) {
            Arrays.fill(source, start, end, (byte) 0);
        } else {
            byte[] noise = new byte[end - start];
            random.nextBytes(noise);
            System.arraycopy(noise, 0, source, start, noise.length);
        }
    }
}
