package org.bxor.share;

import java.nio.file.Path;
import java.util.List;

/**
 * What a split wrote.
 *
 * @param set the new set
 * @param length the bytes of content
 * @param files the shares in order, or none if they went to channels
 */
public record SplitResult(ShareSet set, long length, List<Path> files) {
    /** Copies the list. */
    public SplitResult {
        files = List.copyOf(files);
    }
}
