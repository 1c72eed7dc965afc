package org.bxor.transport.internal.link;

import java.time.Duration;
import java.util.Optional;
import org.bxor.transport.internal.wire.Signal;
import org.jspecify.annotations.Nullable;

/** One end's hold on a hop's connection: it pings, drops one that has gone silent, and knows when time is up. */
public final class LinkMonitor {
    /** One altered message is an accident. So many are worth a warning. */
    private static final int FORGERIES_TO_TELL = 3;

    private final NodeLoop node;
    private final String name;
    private @Nullable Session session;
    private long lastHeard = System.nanoTime();
    private boolean sessionWasHeard;
    private long bytesReadBefore;
    private String trouble;
    private int mostFilled;
    private int forgeries;
    private int forgeriesWhenLastHeard;

    public LinkMonitor(NodeLoop node, int hop, String troubleAtFirst) {
        this.node = node;
        name = node.framing().name(hop);
        trouble = troubleAtFirst;
    }

    public @Nullable Session session() {
        return session;
    }

    /** Takes a connection whose handshake has succeeded, in place of any earlier one. */
    public void adopt(Session fresh, Runnable whenLost) {
        drop("it was replaced");
        session = fresh;
        sessionWasHeard = false;
        trouble = "nothing gets through";
        if (!fresh.isAuthenticated()) {
            node.notice(name + " is not authenticated, because its other end runs an older bxor; upgrade that");
        }
        fresh.connection().whenClosed(() -> {
            if (fresh.equals(session)) {
                drop(fresh.connection().whyClosed());
            }
            if (fresh.wasForged() && ++forgeries == FORGERIES_TO_TELL) {
                node.notice(name + " keeps failing authentication: something on it alters what it carries");
            }
            whenLost.run();
        });
    }

    public void note(String trouble) {
        this.trouble = trouble;
    }

    public void drop(String why) {
        Session old = release();
        if (old != null) {
            trouble = why;
            old.close();
        }
    }

    public void finishWith(int signal, long value) {
        finishWith(signal, value, node.settings().patience());
    }

    public void finishWith(int signal, long value, Duration longest) {
        Session old = release();
        if (old != null) {
            old.finishWith(signal, value, longest);
        }
    }

    private @Nullable Session release() {
        Session old = session;
        session = null;
        if (old != null) {
            bytesReadBefore += old.connection().bytesRead();
        }
        return old;
    }

    /** Records a sign of life. A handshake alone is none, or a link that breaks after each would never time out. */
    public void heard() {
        lastHeard = System.nanoTime();
        sessionWasHeard = true;
        forgeriesWhenLastHeard = forgeries;
    }

    /** Whether more of a frame has come than ever before. On a slow link one frame may outlast the timeout, so that counts as life. */
    public boolean frameHasGrown() {
        boolean hasGrown = session != null && session.filled() > mostFilled;
        mostFilled = session != null && hasGrown ? session.filled() : mostFilled;
        return hasGrown;
    }

    public void frameHasEnded() {
        mostFilled = 0;
    }

    /** The time since the last sign of life, or since the start. */
    public Duration silence() {
        return Duration.ofNanos(System.nanoTime() - lastHeard);
    }

    public String trouble() {
        return forgeries > forgeriesWhenLastHeard ? Session.FORGED : trouble;
    }

    public long bytesRead() {
        return bytesReadBefore + (session == null ? 0 : session.connection().bytesRead());
    }

    /** Returns what is wrong, once the hop has been dead for the whole timeout. */
    public Optional<String> tick(boolean mayPing) {
        return tick(mayPing, 0);
    }

    /** As above, with more bits in the value of the ping. */
    public Optional<String> tick(boolean mayPing, int pingFlags) {
        if (session != null
                && System.nanoTime() - session.connection().lastHeard()
                        > node.settings().patience().toNanos()) {
            drop("nothing arrives");
        } else if (session != null && mayPing && session.isWritable()) {
            // A link that fails one way only must not look alive from the other end.
            session.write(Signal.PING, (session.isAuthenticated() && sessionWasHeard ? 1 : 0) | pingFlags)
                    .flush();
        }
        Duration timeout = node.settings().timeout();
        return silence().compareTo(timeout) > 0
                ? Optional.of(" has been down for " + timeout.toSeconds() + " s: " + trouble())
                : Optional.empty();
    }
}
