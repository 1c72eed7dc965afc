package org.bxor.packet;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A message of which some generations are still open. */
final class PartialMessage {
    private final Header first;
    private final Map<Integer, Generation> open = new HashMap<>(2);
    private final BitSet solved = new BitSet(0);
    private int solvedCount;
    private long deliveredAtLastPacket;
    private byte @Nullable [] content;

    PartialMessage(Header first) {
        this.first = first;
    }

    /** An upper bound on the heap that a message holds apart from its open generations. */
    static long baseFootprint(Header header) {
        return 384L + header.length() + header.generations() / 4;
    }

    long footprint() {
        return baseFootprint(first) + open.size() * Generation.footprint(first);
    }

    /** Records a packet's arrival, on a clock that counts delivered messages. */
    void touch(long delivered) {
        deliveredAtLastPacket = delivered;
    }

    long age(long delivered) {
        return delivered - deliveredAtLastPacket;
    }

    Header first() {
        return first;
    }

    boolean isSolved(int generation) {
        return solved.get(generation);
    }

    boolean isComplete() {
        return solvedCount == first.generations();
    }

    @Nullable
    Generation generation(int number) {
        return open.get(number);
    }

    Generation open(int number, byte[] payloads) {
        Generation generation = new Generation(first, payloads);
        open.put(number, generation);
        return generation;
    }

    void markSolved(int generation) {
        open.remove(generation);
        solved.set(generation);
        solvedCount++;
    }

    /** Allocated on first use, so that one packet's claim costs no large buffer. */
    byte[] content() {
        if (content == null) {
            content = new byte[first.length()];
        }
        return content;
    }
}
