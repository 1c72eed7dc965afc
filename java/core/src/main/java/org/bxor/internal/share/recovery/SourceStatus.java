package org.bxor.internal.share.recovery;

import java.nio.file.Path;
import org.bxor.share.ShareStatus;

/**
 * All that a repair needs to know of one source.
 *
 * @param isArchive whether it holds the share among much else, and is not named like one. It is then never replaced
 * @param isRefuted false if it may be a sound share of other content, so that replacing it could lose something
 */
public record SourceStatus(ShareInput input, ShareStatus status, boolean isArchive, boolean isRefuted) {
    public Path file() {
        return input.file().orElseThrow();
    }
}
