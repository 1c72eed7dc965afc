package org.bxor.share;

import java.util.List;

/**
 * What a salvage wrote.
 *
 * @param report what was found of the shares; its problem is that of the first loss
 * @param length the bytes written, zeros included
 * @param lost the ranges that could not be authenticated and hold zeros, in order
 * @param endIsKnown false if no share still has the last block, so that the content may have gone on past {@code length}
 */
public record Salvage(ShareReport report, long length, List<Range> lost, boolean endIsKnown) {
    /**
     * Some bytes of the content.
     *
     * @param start the offset of the first
     * @param end the offset after the last
     */
    public record Range(long start, long end) {}

    /** Copies the list. */
    public Salvage {
        lost = List.copyOf(lost);
    }

    /** Returns whether nothing was lost, so that this was an ordinary join. */
    public boolean isWhole() {
        return report.isJoinable();
    }
}
