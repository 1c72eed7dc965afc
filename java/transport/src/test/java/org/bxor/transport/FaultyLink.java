package org.bxor.transport;

import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntUnaryOperator;

/** A loopback proxy that breaks its connections, or alters what they carry. */
final class FaultyLink implements AutoCloseable {
    final AtomicInteger connections = new AtomicInteger();
    private final ServerSocket server = new ServerSocket(0, 50, Deployment.LOOPBACK);

    /**
     * @param cutAfter the bytes after which the connection with a given number is reset
     * @param flipAt the offset of a byte to alter in every connection, or -1
     */
    FaultyLink(int targetPort, IntUnaryOperator cutAfter, int flipAt) throws IOException {
        Thread.ofPlatform().daemon().start(() -> {
            while (!server.isClosed()) {
                try (Socket near = server.accept();
                        Socket far = new Socket(Deployment.LOOPBACK, targetPort)) {
                    near.setSoLinger(true, 0);
                    Thread.ofPlatform().daemon().start(() -> pass(far, near, Integer.MAX_VALUE, -1));
                    pass(near, far, cutAfter.applyAsInt(connections.getAndIncrement()), flipAt);
                } catch (IOException notUpYetOrClosed) {
                    // The sender tries again.
                }
            }
        });
    }

    private static void pass(Socket from, Socket to, int limit, int flipAt) {
        byte[] buffer = new byte[8192];
        try (to) {
            for (int passed = 0, count;
                    passed < limit
                            && (count = from.getInputStream().read(buffer, 0, Math.min(buffer.length, limit - passed)))
                                    > 0;
                    passed += count) {
                if (flipAt >= passed && flipAt < passed + count) {
                    buffer[flipAt - passed] ^= 1;
                }
                to.getOutputStream().write(buffer, 0, count);
            }
        } catch (IOException broken) {
            return;
        }
    }

    int port() {
        return server.getLocalPort();
    }

    @Override
    public void close() throws IOException {
        server.close();
    }
}
