package org.bxor.share;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a repair did or would do, share by share.
 *
 * @param found the shares as they were before
 * @param writes the shares written, in order
 * @param failures why each of the others that needed it was not written
 */
public record RepairReport(ShareReport found, List<Write> writes, List<IOException> failures) {
    /**
     * One share that is written.
     *
     * @param index its place in the set, from 0
     * @param file where it goes
     * @param replaces whether it destroys a bad copy of itself there
     * @param setAsideAs the new name of some other file that was there, or null
     */
    public record Write(
            int index,
            Path file,
            boolean replaces,
            @Nullable Path setAsideAs) {}

    /** Copies the lists. */
    public RepairReport {
        writes = List.copyOf(writes);
        failures = List.copyOf(failures);
    }
}
