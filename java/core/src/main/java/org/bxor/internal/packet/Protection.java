package org.bxor.internal.packet;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.bxor.BalancedCode;
import org.bxor.Mode;
import org.bxor.internal.matrix.GaloisField;
import org.bxor.internal.packet.repair.RandomLoss;
import org.bxor.internal.packet.repair.SpareExposure;
import org.bxor.packet.PathExposure;

/** The repairs, spare paths and mode of an encoder, and what follows from them for its code. */
public record Protection(BalancedCode code, int repairs, int spares, Mode mode) {
    public static final int MAX_REPAIRS = 1024;

    /** Indexes that stay free on each path even with no repairs, for a recoder to use. */
    private static final int FEWEST_REPAIR_INDEXES = 4;

    /** Refuses what version 2 cannot say. */
    private void checkLimits() {
        int paths = code.paths().size();
        if (spares > Shape.MAX_PATHS - paths) {
            throw new IllegalArgumentException("there are at most %d paths, spare ones included, not %d and %d spare"
                    .formatted(Shape.MAX_PATHS, paths, spares));
        }
        if ((paths + spares) * phasesOf(code) > Shape.MAX_SLOTS) {
            throw new IllegalArgumentException(
                    "%d paths of up to %d packets are more than the %d packets of a generation; use a smaller code, or fewer spare paths"
                            .formatted(paths + spares, phasesOf(code), Shape.MAX_SLOTS));
        }
    }

    private static int phasesOf(BalancedCode code) {
        return code.paths().stream().mapToInt(List::size).max().orElseThrow();
    }

    /** The smallest field that serves takes the fewest XORs. */
    private int bits() {
        int bits = GaloisField.bitsFor(Math.max(
                phasesOf(code) + Math.max(repairs, FEWEST_REPAIR_INDEXES),
                code.paths().size() + spares));
        // Where the field is not used, it is one whose slices divide the usual lengths, which then need no padding.
        return repairs > 0 || spares > 0 || bits > 8 ? bits : bits > 4 ? 8 : 4;
    }

    Shape fullShape(int maxPacketSize) {
        checkLimits();
        return PacketWriter.fullShape(
                Shape.codeOfVersion2(mode, bits(), code.packets(), code.paths().size(), spares, phasesOf(code)),
                maxPacketSize);
    }

    /** The packets of each path without repairs, spare paths included. */
    int[] pathPackets() {
        return IntStream.concat(
                        code.paths().stream().mapToInt(List::size),
                        IntStream.range(0, spares).map(_ -> phasesOf(code)))
                .toArray();
    }

    /** Returns this with the fewest repairs that keep the loss of messages within a bound, even with the spares used up. */
    public Protection withRepairsFor(double packetLoss, double messageLoss, int messageBytes, int maxPacketSize) {
        checkLimits();
        int[] longest = Arrays.stream(pathPackets()).sorted().skip(spares).toArray();
        for (int count = 0; count <= MAX_REPAIRS; count++) {
            Protection tried = new Protection(code, count, spares, mode);
            int generations = PacketWriter.shapeOf(tried.fullShape(maxPacketSize), messageBytes).generations;
            if (RandomLoss.ofMessages(packetLoss, longest, count, generations) <= messageLoss) {
                return tried;
            }
        }
        throw new IllegalArgumentException(
                "at a packet loss of %s, even %d repairs lose more than %s of the messages; use a code with fewer packets on a path"
                        .formatted(packetLoss, MAX_REPAIRS, messageLoss));
    }

    public PathExposure exposure() {
        return mode.isSealed()
                ? new PathExposure(code.paths().size() - 1, true)
                : SpareExposure.of(code, spares, bits());
    }
}
