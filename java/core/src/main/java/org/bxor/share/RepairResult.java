package org.bxor.share;

import java.nio.file.Path;
import java.util.List;

/**
 * What a repair found and wrote.
 *
 * @param found the shares as they were before
 * @param files the shares written, in order: each of {@link ShareReport#missingOrDamaged}, and each bad copy of another
 */
public record RepairResult(ShareReport found, List<Path> files) {
    /** Copies the list. */
    public RepairResult {
        files = List.copyOf(files);
    }
}
