package org.bxor.transport;

import java.io.IOException;
import java.io.OutputStream;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntUnaryOperator;

/** A loopback proxy that does what it likes to the bytes that it carries. */
final class FaultyLink implements AutoCloseable {
    /** The bytes that a sender's and a receiver's part of the handshake take. */
    static final int HELLO = 89;

    static final int CHALLENGE_AND_ANSWER = 70;

    /** Some bytes of one direction of one connection, and where they lie in it. */
    record Piece(int connection, boolean isForward, long offset, ByteBuffer bytes) {
        byte[] toArray() {
            byte[] array = new byte[bytes.remaining()];
            bytes.get(0, array);
            return array;
        }

        boolean holds(long at) {
            return at >= offset && at < offset + bytes.remaining();
        }

        byte[] flippedAt(long at) {
            byte[] array = toArray();
            if (holds(at)) {
                array[(int) (at - offset)] ^= 1;
            }
            return array;
        }
    }

    /** Writes what is to go on in place of a piece. If it throws, the connection is reset. */
    interface Fault {
        void pass(Piece piece, OutputStream out) throws IOException, InterruptedException;
    }

    static final Fault NONE = (piece, out) -> out.write(piece.toArray());

    final AtomicInteger connections = new AtomicInteger();
    private final ServerSocket server = new ServerSocket(0, 50, Deployment.LOOPBACK);
    private final ExecutorService threads = Executors.newVirtualThreadPerTaskExecutor();

    FaultyLink(int targetPort, Fault fault) throws IOException {
        threads.execute(() -> {
            try {
                while (true) {
                    Socket near = server.accept();
                    threads.execute(() -> carry(near, targetPort, fault));
                }
            } catch (IOException | RejectedExecutionException closed) {
                // The test is over.
            }
        });
    }

    /** Resets each connection after the bytes that its number gives. */
    static Fault cutting(IntUnaryOperator cutAfter) {
        return (piece, out) -> {
            long room = piece.isForward ? cutAfter.applyAsInt(piece.connection) - piece.offset : Integer.MAX_VALUE;
            out.write(piece.toArray(), 0, (int) Math.min(room, piece.bytes.remaining()));
            if (room <= piece.bytes.remaining()) {
                throw new IOException("cut");
            }
        };
    }

    /** Once so many bytes have gone forward, nothing passes for the given time, and no connection is told. */
    static Fault stalling(long after, Duration time) {
        AtomicLong passed = new AtomicLong();
        AtomicLong until = new AtomicLong();
        return (piece, out) -> {
            if (passed.addAndGet(piece.isForward ? piece.bytes.remaining() : 0) > after) {
                until.compareAndSet(0, System.nanoTime() + time.toNanos());
                Thread.sleep(Duration.ofNanos(Math.max(0, until.get() - System.nanoTime())));
            }
            NONE.pass(piece, out);
        };
    }

    private void carry(Socket near, int targetPort, Fault fault) {
        try (near;
                Socket far = new Socket(Deployment.LOOPBACK, targetPort)) {
            near.setTcpNoDelay(true);
            far.setTcpNoDelay(true);
            int connection = connections.getAndIncrement();
            threads.execute(() -> pass(far, near, connection, false, fault));
            pass(near, far, connection, true, fault);
        } catch (IOException | RejectedExecutionException notUpYetOrClosed) {
            // The sender tries again.
        }
    }

    private static void pass(Socket from, Socket to, int connection, boolean isForward, Fault fault) {
        byte[] buffer = new byte[16 << 10];
        try (to) {
            long offset = 0;
            for (int count; (count = from.getInputStream().read(buffer)) > 0; offset += count) {
                fault.pass(
                        new Piece(connection, isForward, offset, ByteBuffer.wrap(buffer, 0, count)),
                        to.getOutputStream());
            }
        } catch (IOException | InterruptedException broken) {
            return;
        }
    }

    int port() {
        return server.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        server.close();
        threads.shutdownNow();
    }

    /** Passes so many bytes a second forward, evenly. */
    static Fault throttled(int bytesPerSecond) {
        return (piece, out) -> {
            byte[] bytes = piece.toArray();
            for (int at = 0; at < bytes.length; at += 1000) {
                int count = Math.min(1000, bytes.length - at);
                out.write(bytes, at, count);
                Thread.sleep(piece.isForward ? 1000L * count / bytesPerSecond : 0);
            }
        };
    }
}
