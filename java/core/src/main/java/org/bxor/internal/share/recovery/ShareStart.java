package org.bxor.internal.share.recovery;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import org.bxor.internal.io.IoErrors;
import org.bxor.internal.share.format.Layout;
import org.bxor.internal.share.format.ShareHeader;
import org.bxor.share.ShareStatus;
import org.jspecify.annotations.Nullable;

/** Opens one share, and finds out whose it is. A header is only a claim: the checksum of block 0 covers the true one. */
final class ShareStart implements Closeable {
    /** How far a header is looked for at first. A pipe must keep all of that. */
    static final long NEARBY = 1 << 20;

    final ShareInput input;

    private @Nullable ReadableByteChannel channel;
    private @Nullable ShareWindow window;
    private @Nullable ShareHeader stated;
    private @Nullable ShareHeader proven;
    private long headerOffset;
    private byte[] firstBytes = {};
    private String reason = "";

    ShareStart(ShareInput input, boolean mayBeDirect) throws IOException {
        this.input = input;
        try {
            channel = input.opener().open();
            window = new ShareWindow(channel, mayBeDirect);
            firstBytes = window.headerBytes(0);
            stated = ShareHeader.parse(firstBytes, firstBytes.length);
        } catch (IOException e) {
            reason = window != null && window.failure() != null ? window.failure() : IoErrors.of(e);
        }
        findHeader(NEARBY);
    }

    /** Looks for a header behind bytes that were put in front of it, and tests it against block 0. */
    void findHeader(long limit) throws IOException {
        if (window == null || proven != null) {
            return;
        }
        long end = window.isSeekable() ? limit : NEARBY;
        long at = -1;
        while (stated == null && (at = window.findHeader(at + 1, end)) >= 0) {
            stated = ShareHeader.tryParse(window.headerBytes(at)).orElse(null);
            headerOffset = stated == null ? 0 : at;
        }
        if (stated != null) {
            tryLayout(stated.layout());
        }
    }

    /** Takes the share for one of this layout if its block 0 says so. */
    void tryLayout(Layout layout) throws IOException {
        if (window != null && proven == null) {
            BlockFinder finder = finder(layout);
            proven = finder.findsFirstBlock() ? new ShareHeader(layout, finder.provenIndex()) : null;
        }
    }

    BlockFinder finder(Layout layout) {
        return new BlockFinder(window(), layout, headerOffset, proven == null ? BlockSearch.UNKNOWN : proven.index());
    }

    ClaimedHeader claim() {
        return new ClaimedHeader(
                input, proven != null ? proven : stated, proven != null, firstBytes.length == ShareHeader.BYTES);
    }

    ShareWindow window() {
        return requireNonNull(window);
    }

    @Nullable
    ShareHeader statedHeader() {
        return stated;
    }

    long headerOffset() {
        return headerOffset;
    }

    boolean startsLikeAShare() {
        return ShareHeader.hasMagic(firstBytes, firstBytes.length);
    }

    /** Whether someone wrote this header as it is, though this release cannot use it. */
    boolean hasUnsupportedHeader() {
        return stated == null && ShareHeader.holdsItsChecksum(firstBytes);
    }

    /** The verdict on a file of which nothing belongs to any set. */
    ShareStatus statusOfUnknown() {
        ShareStatus.State state = window == null || window.failure() != null
                ? ShareStatus.State.UNREADABLE
                : startsLikeAShare() ? ShareStatus.State.DAMAGED : ShareStatus.State.NOT_A_SHARE;
        return new ShareStatus(input.label(), state, null, BlockSearch.UNKNOWN, reason);
    }

    @Override
    public void close() throws IOException {
        if (channel != null && input.file().isPresent()) {
            channel.close();
        }
    }
}
