package org.bxor.internal.share.recovery;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.WritableByteChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import org.bxor.internal.io.BlockingIo;
import org.bxor.internal.io.WriteBehind;
import org.bxor.internal.share.format.Block;
import org.bxor.share.Salvage;
import org.bxor.share.ShareReport;
import org.jspecify.annotations.Nullable;

/** Writes the content of a scan whose block 0 has been read. Nothing but zeros is written before it is authenticated. */
public final class ContentWriter implements Closeable {
    private final ShareScan scan;
    private final WritableByteChannel output;
    private final WriteBehind writes;
    private final byte[][] buffers;
    private final List<Salvage.Range> lost = new ArrayList<>();
    private long written;

    public ContentWriter(ShareScan scan, WritableByteChannel output, @Nullable Executor executor) {
        this.scan = scan;
        this.output = output;
        writes = new WriteBehind(executor, 1);
        buffers = new byte[writes.buffers()][0];
    }

    /** Fails at the first generation that is lost. */
    public ShareReport copyAll() throws IOException {
        while (!scan.isComplete()) {
            int buffer = nextBuffer();
            write(scan.next(), buffer);
        }
        writes.finish();
        return scan.report();
    }

    /** Writes zeros for the generations that are lost, as far as the shares show that there were any. */
    public Salvage salvage() throws IOException {
        long capacity = scan.layout().capacity();
        long knownEnd = 0;
        boolean endIsKnown = false;
        for (long position = 1;
                !scan.isComplete() && !scan.members().stream().allMatch(ShareReader::hasEnded);
                position++) {
            int buffer = nextBuffer();
            Block block = scan.nextUnlessLost();
            long start = (position - 1) * capacity;
            if (block != null) {
                writeZerosUpTo(start);
                write(block, buffer);
            }
            for (ShareReader reader : scan.members()) {
                Block seen = reader.block();
                // A block that claims a place far beyond its file must not fill the disk with zeros.
                if (seen != null
                        && position / 2
                                <= reader.size() / Block.full(scan.layout(), 1).frameBytes(scan.layout()) + 1) {
                    knownEnd = start + seen.length();
                    endIsKnown = seen.last();
                }
            }
        }
        if (!scan.isComplete()) {
            writeZerosUpTo(knownEnd);
        }
        writes.finish();
        return new Salvage(scan.report(), written, lost, scan.isComplete() || endIsKnown);
    }

    private int nextBuffer() throws IOException {
        int buffer = writes.nextBuffer();
        scan.decoder().setContent(buffers[buffer]);
        return buffer;
    }

    private void write(Block block, int buffer) throws IOException {
        byte[] content = scan.decoder().content();
        buffers[buffer] = content;
        writes.submit(0, () -> BlockingIo.drain(output, content, block.length()));
        written += block.length();
    }

    private void writeZerosUpTo(long end) throws IOException {
        long start = written;
        if (end > start) {
            lost.add(new Salvage.Range(start, end));
            written = end;
            writes.submit(0, () -> {
                byte[] zeros = new byte[1 << 16];
                for (long at = start; at < end; at += zeros.length) {
                    BlockingIo.drain(output, zeros, (int) Math.min(zeros.length, end - at));
                }
            });
        }
    }

    @Override
    public void close() throws IOException {
        writes.close();
    }
}
