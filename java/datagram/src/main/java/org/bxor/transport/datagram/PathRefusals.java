package org.bxor.transport.datagram;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Whether a path that has been refused can be believed again. A refusal comes back after its packet has gone, if at all. */
final class PathRefusals {
    /** Linux sends another host six errors and then one a second, so silence within that time proves nothing. */
    private static final long RATE_LIMIT_NANOS = 1_200_000_000;

    private static final long REMOTE_PROBATION_NANOS = 500_000_000;
    private static final long LOOPBACK_PROBATION_NANOS = 50_000_000;

    /** A closed port that is sent to first nearly always draws the host's one error. So many in a row that went elsewhere clear it. */
    private static final int TURNS_TO_CLEAR = 3;

    private @Nullable Throwable refusal;
    private long refusedAt;
    private int turnsWithoutError;
    private @Nullable InetAddress remoteHost;
    private long silentUntil;
    private boolean isOnProbation;
    private long probationEnds;

    boolean isTrusted() {
        return refusal == null;
    }

    void reset() {
        refusal = null;
        isOnProbation = false;
    }

    void refused(Throwable cause, @Nullable SocketAddress peer, long now) {
        refusal = cause;
        refusedAt = now;
        turnsWithoutError = 0;
        remoteHost = peer instanceof InetSocketAddress address
                        && !address.isUnresolved()
                        && !address.getAddress().isLoopbackAddress()
                ? address.getAddress()
                : null;
        isOnProbation = false;
        silentUntil = remoteHost == null ? now : now + RATE_LIMIT_NANOS;
    }

    /** Whether both paths are refused by one other host, and this one's own error is the older. */
    boolean hasWaitedLongerThan(PathRefusals other) {
        return sharesHostWith(other) && refusedAt - other.refusedAt < 0;
    }

    private boolean sharesHostWith(PathRefusals other) {
        return refusal != null && other.refusal != null && remoteHost != null && remoteHost.equals(other.remoteHost);
    }

    /**
     * Another path has had the one error that their common host may send. Returns the refusal that therefore still stands.
     *
     * @param wentFirst whether this path's packets went out before the other's
     */
    @Nullable
    Throwable standsWith(PathRefusals other, boolean wentFirst) {
        if (!sharesHostWith(other) || (wentFirst && ++turnsWithoutError >= TURNS_TO_CLEAR)) {
            return null;
        }
        isOnProbation = false;
        silentUntil = other.silentUntil;
        return refusal;
    }

    /** Notes a packet that has gone out, and returns the refusal that it would have drawn if its host were not keeping silent. */
    @Nullable
    Throwable sent(long now) {
        if (refusal == null || isOnProbation) {
            return null;
        }
        if (now - silentUntil < 0) {
            return refusal;
        }
        isOnProbation = true;
        probationEnds = now + (remoteHost == null ? LOOPBACK_PROBATION_NANOS : REMOTE_PROBATION_NANOS);
        return null;
    }

    void update(long now) {
        if (isOnProbation && now - probationEnds >= 0) {
            reset();
        }
    }

    /** Not positive unless the path is on probation. */
    long nanosOfProbation(long now) {
        return isOnProbation ? probationEnds - now : 0;
    }

    /** Whether an error only says that a router wants smaller packets. The system then fragments the later ones. */
    static boolean asksForFragments(Throwable cause) {
        return cause instanceof IOException
                && Stream.of("Message too long", TooLong.WORDS).anyMatch(String.valueOf(cause.getMessage())::contains);
    }

    /** Java gives only the system's words for an error, in the user's language. A datagram that no system sends shows those for EMSGSIZE. */
    private static final class TooLong {
        static final String WORDS = provoke();

        private static String provoke() {
            try (DatagramChannel socket = DatagramChannel.open()) {
                socket.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
                try {
                    socket.send(ByteBuffer.allocate(1 << 16), socket.getLocalAddress());
                } catch (IOException tooLong) {
                    return String.valueOf(tooLong.getMessage());
                }
            } catch (IOException noLoopback) {
                // The usual words of musl will have to do.
            }
            return "Message too large";
        }
    }
}
