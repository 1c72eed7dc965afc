package org.bxor.transport.internal.link;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.bxor.transport.internal.wire.Authenticator;
import org.bxor.transport.internal.wire.Handshake;
import org.bxor.transport.internal.wire.Opening;
import org.bxor.transport.internal.wire.Signal;
import org.jspecify.annotations.Nullable;

/**
 * The messages of a connection after its handshake. In version 2 each signal and each body is followed by its tag, and is acted
 * on only once that has been checked. One that fails ends the connection.
 */
public final class Session {
    static final String FORGED = "a message on it failed authentication";

    /** Takes a signal. */
    public interface Reader {
        void read(int type, long value);
    }

    private final Connection connection;
    private final Handshake.@Nullable Keys keys;
    private final List<ByteBuf> unsent = new ArrayList<>();
    private boolean wasForged;

    public Session(Connection connection, Optional<Handshake.Keys> keys) {
        this.connection = connection;
        this.keys = keys.orElse(null);
    }

    public boolean isAuthenticated() {
        return keys != null;
    }

    boolean wasForged() {
        return wasForged;
    }

    Connection connection() {
        return connection;
    }

    /** Whether the socket is keeping up. */
    public boolean isWritable() {
        return connection.isWritable();
    }

    /** How much of the piece that is expected has arrived. */
    public int filled() {
        return connection.filled();
    }

    public void close() {
        connection.close();
    }

    public void expectSignal(Reader then) {
        connection.expect(Signal.BYTES + tagBytes(), bytes -> {
            if (keys == null
                    || holds(
                            keys.incoming().tag(Unpooled.wrappedBuffer(bytes, 0, Signal.BYTES)),
                            Arrays.copyOfRange(bytes, Signal.BYTES, bytes.length))) {
                then.read(bytes[0], Signal.valueOf(bytes));
            }
        });
    }

    /** Fills the buffer and releases it, whether or not the action gets to run. */
    public void expectBody(ByteBuf buffer, Runnable then) {
        connection.expect(buffer, () -> {
            if (keys == null) {
                then.run();
                return;
            }
            byte[] expected = keys.incoming().tag(buffer);
            connection.expect(Authenticator.TAG_BYTES, tag -> {
                if (holds(expected, tag)) {
                    then.run();
                }
            });
        });
    }

    public void expectBody(int count, Consumer<byte[]> then) {
        byte[] bytes = new byte[count];
        expectBody(Unpooled.wrappedBuffer(bytes), () -> then.accept(bytes));
    }

    private boolean holds(byte[] expected, byte[] tag) {
        wasForged = !MessageDigest.isEqual(expected, tag);
        if (wasForged) {
            connection.fail(new IOException(FORGED));
        }
        return !wasForged;
    }

    private int tagBytes() {
        return keys == null ? 0 : Authenticator.TAG_BYTES;
    }

    private byte[] signal(int type, long value) {
        byte[] signal = Signal.of(type, value);
        return keys == null
                ? signal
                : ByteBuffer.allocate(Signal.BYTES + tagBytes())
                        .put(signal)
                        .put(keys.outgoing().tag(Unpooled.wrappedBuffer(signal)))
                        .array();
    }

    /** Adds a message to the next {@link #flush}, which must follow at once. The body's buffers are released. */
    public Session write(int type, long value, ByteBuf... body) {
        unsent.add(Unpooled.wrappedBuffer(signal(type, value)));
        Collections.addAll(unsent, body);
        if (keys != null && body.length > 0) {
            unsent.add(Unpooled.wrappedBuffer(keys.outgoing().tag(body)));
        }
        return this;
    }

    public void flush() {
        // Taken out first, since a failed write can come back here through the connection's closing.
        ByteBuf[] buffers = unsent.toArray(ByteBuf[]::new);
        unsent.clear();
        connection.send(buffers);
    }

    public Session writeOpening(Opening opening) {
        return write(Signal.OPENING, 0, Unpooled.wrappedBuffer(opening.bytes()));
    }

    /** Sends a last signal, and closes within the given time. */
    public void finishWith(int type, long value, Duration longest) {
        connection.finishWith(signal(type, value), longest);
    }
}
