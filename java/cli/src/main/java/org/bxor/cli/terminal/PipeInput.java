package org.bxor.cli.terminal;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import org.bxor.internal.io.BlockingIo;

/**
 * Reads a pipe. Ctrl-C ends the program that feeds it too, and that looks just like the end of the content. So the end
 * counts only once it is clear that no signal came with it.
 */
record PipeInput(ReadableByteChannel pipe) implements ReadableByteChannel {
    @Override
    public int read(ByteBuffer bytes) throws IOException {
        int count = pipe.read(bytes);
        try {
            if (count >= 0 || !Signals.haveArrived()) {
                return count;
            }
        } catch (InterruptedException e) {
            throw BlockingIo.interrupted();
        }
        throw new InterruptedIOException("interrupted");
    }

    @Override
    public boolean isOpen() {
        return pipe.isOpen();
    }

    @Override
    public void close() throws IOException {
        pipe.close();
    }
}
