package org.bxor.transport.internal.spare;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What this node has heard of the source and of each sink. Each of those counts its own heartbeats, and every connection passes on the
 * latest news in both directions, so news goes round any link that is down.
 */
final class TransferProgress {
    /** The source is party 0, and the sinks follow in the plan's order. */
    static final int SOURCE = 0;

    static final int ENTRY_BYTES = 18;
    static final long COMPLETE = Long.MAX_VALUE;
    static final long FAILED = Long.MAX_VALUE - 1;

    private final long timeoutNanos;
    private final long[] beats;
    /** The generations that the source has made or a sink has decoded, or how it has ended. */
    private final long[] states;

    private final long[] heard;

    TransferProgress(int sinks, Duration timeout) {
        timeoutNanos = timeout.toNanos();
        beats = new long[1 + sinks];
        states = new long[beats.length];
        heard = new long[beats.length];
        Arrays.fill(heard, System.nanoTime());
    }

    int parties() {
        return beats.length;
    }

    long state(int party) {
        return states[party];
    }

    /** For this node's own party. Once that has ended, it stays as it is. */
    void set(int party, long state) {
        if (!hasEnded(party)) {
            states[party] = state;
            beats[party]++;
            heard[party] = System.nanoTime();
        }
    }

    boolean hasEnded(int party) {
        return states[party] >= FAILED;
    }

    /** Whether nobody need wait for a party: it has ended, or has not been heard of for the timeout. */
    boolean isSettled(int party) {
        return hasEnded(party) || System.nanoTime() - heard[party] > timeoutNanos;
    }

    /** How long a party has not been heard of, or nothing if it never was. */
    Optional<Duration> silence(int party) {
        return beats[party] == 0 ? Optional.empty() : Optional.of(Duration.ofNanos(System.nanoTime() - heard[party]));
    }

    /** Takes note of a sign of life other than a heartbeat. */
    void hear(int party) {
        heard[party] = System.nanoTime();
    }

    /** Settles a party as if its timeout were over, until it is heard of again. */
    void giveUp(int party) {
        heard[party] = System.nanoTime() - timeoutNanos - 1;
    }

    /** The first generation that one of these sinks still needs, or {@link #COMPLETE}. */
    long firstNeededBy(int[] sinks) {
        long first = COMPLETE;
        for (int sink : sinks) {
            first = states[sink] < first && !isSettled(sink) ? states[sink] : first;
        }
        return first;
    }

    /** Whether a peer that has shown these heartbeats knows how the given parties have ended. */
    boolean endsAreKnownTo(long[] peersBeats, int[] parties) {
        return Arrays.stream(parties).allMatch(party -> !hasEnded(party) || peersBeats[party] >= beats[party]);
    }

    /** Returns the entries that are newer than those told, which are then told too. It may leave out all but endings. */
    ByteBuffer news(long[] told, boolean onlyEndings) {
        int[] fresh = IntStream.range(0, beats.length)
                .filter(party -> beats[party] > told[party] && (!onlyEndings || hasEnded(party)))
                .toArray();
        ByteBuffer entries = ByteBuffer.allocate(ENTRY_BYTES * fresh.length);
        for (int party : fresh) {
            entries.putChar((char) party).putLong(beats[party]).putLong(states[party]);
            told[party] = beats[party];
        }
        return entries.flip();
    }

    /** Takes a peer's entries, and notes their heartbeats. Returns false if they are malformed. */
    boolean learn(ByteBuffer entries, long[] peersBeats, int own) {
        while (entries.hasRemaining()) {
            int party = entries.getChar();
            long beat = entries.getLong();
            long state = entries.getLong();
            if (party >= beats.length || state < 0) {
                return false;
            }
            peersBeats[party] = Math.max(peersBeats[party], beat);
            if (beat > beats[party] && party != own && !hasEnded(party)) {
                beats[party] = beat;
                states[party] = state;
                heard[party] = System.nanoTime();
            }
        }
        return true;
    }
}
