package org.bxor.share;

import java.io.IOException;

/** Thrown when the shares given cannot bring the content back. */
public final class ShareException extends IOException {
    private final transient ShareReport report;

    ShareException(ShareReport report) {
        super(report.problem());
        this.report = report;
    }

    /** Returns what was found of each share, up to the point of failure. */
    public ShareReport report() {
        return report;
    }
}
