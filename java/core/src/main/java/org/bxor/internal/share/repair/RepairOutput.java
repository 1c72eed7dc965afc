package org.bxor.internal.share.repair;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import org.bxor.IfExists;
import org.bxor.internal.io.PendingFiles;
import org.jspecify.annotations.Nullable;

/** One share that a repair writes. It keeps its first failure to itself, so that a bad disk does not stop the others. */
public final class RepairOutput implements WritableByteChannel {
    private final RepairTargets.Target target;
    private final PendingFiles pending;
    private @Nullable WritableByteChannel channel;
    private volatile @Nullable IOException failure;

    public RepairOutput(RepairTargets.Target target, IfExists ifExists) {
        this.target = target;
        pending = new PendingFiles(ifExists);
        try {
            channel = target.model().isPresent()
                    ? pending.addLike(target.file(), target.model().get())
                    : pending.add(target.file());
        } catch (IOException e) {
            failure = e;
        }
    }

    public RepairTargets.Target target() {
        return target;
    }

    @Override
    public int write(ByteBuffer bytes) {
        int count = bytes.remaining();
        try {
            if (failure == null) {
                return requireNonNull(channel).write(bytes);
            }
        } catch (IOException e) {
            failure = e;
        }
        bytes.position(bytes.limit());
        return count;
    }

    /** Gives the share its name. The old file is kept under the other name, if there is one. */
    public void commit(@Nullable Path keptAs) throws IOException {
        if (failure != null) {
            throw failure;
        }
        if (keptAs != null) {
            pending.keepOld(target.file(), keptAs);
        }
        pending.commit();
    }

    @Override
    public boolean isOpen() {
        return true;
    }

    @Override
    public void close() {
        try {
            pending.close();
        } catch (IOException diskHasFailed) {
            // The hidden file stays, as after a crash. The failure of its write has been reported.
        }
    }
}
