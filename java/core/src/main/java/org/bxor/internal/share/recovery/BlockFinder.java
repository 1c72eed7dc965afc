package org.bxor.internal.share.recovery;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import org.bxor.internal.share.format.Block;
import org.bxor.internal.share.format.Layout;
import org.bxor.internal.share.format.ShareHeader;
import org.jspecify.annotations.Nullable;

/**
 * Finds the blocks of one share, wherever bytes that were dropped or put in have moved them. A block is known by its
 * length field, and its checksum then gives its position. The search passes over each byte once.
 */
public final class BlockFinder {
    public static final int UNKNOWN = -1;

    private static final int FIELD = Integer.BYTES;
    private static final int LEAST_STRIDE = 64 << 10;
    /** How far ahead a block's position may be. Each one more is another chance in 2^32 to be fooled by damage. */
    private static final int MAX_LEAP = 1 << 20;

    private static final int MAX_DOUBTFUL_LEAP = 1 << 12;
    private static final int MAX_FOUND = 4096;
    /** The strides of a pipe that are kept for blocks whose turn has not come. */
    private static final int PIPE_STRIDES_KEPT = 16;
    /** A pipe may never end, so the search in one gives way after this many bytes, and then keeps pace with the blocks. */
    private static final long PIPE_SEARCH_BYTES = 64 << 20;
    /** The bytes that may be checksummed for each one searched. Noise needs less; a share made of length fields, far more. */
    private static final int WORK_PER_BYTE = 64;

    private static final int FIRST_BLOCK_SLACK = 4096;

    private final ShareWindow window;
    private final Layout layout;
    private final byte[] commonHeader;
    private final int stride;
    /** Offsets by position, in the order of the offsets. */
    private final LinkedHashMap<Long, Long> found = new LinkedHashMap<>();

    private int index;
    private boolean indexIsProven;
    /** Where the next block would be if nothing had moved since the last good one. */
    private long expected;

    private boolean inStep = true;
    /** The first offset that has not been searched. */
    private long cursor;

    private long pipeAllowance = PIPE_SEARCH_BYTES;
    /** Apart, since noise is full of fields that could be those of a last block, and must not starve the others. */
    private long workForFull;

    private long workForLast;
    private long offset;

    /** @param index what the header says, if anything */
    BlockFinder(ShareWindow window, Layout layout, long headerOffset, int index, boolean indexIsProven) {
        this.window = window;
        this.layout = layout;
        this.index = index;
        this.indexIsProven = indexIsProven;
        commonHeader = ShareHeader.common(layout);
        stride = Math.max(LEAST_STRIDE, Block.full(layout, 1).frameBytes(layout));
        cursor = headerOffset;
        expected = headerOffset + ShareHeader.BYTES;
        workForFull = (long) WORK_PER_BYTE * stride;
        workForLast = workForFull;
    }

    /** The share's index, once a block has proved it. */
    int provenIndex() {
        return indexIsProven ? index : UNKNOWN;
    }

    /** Where the block that was last found starts. */
    long offset() {
        return offset;
    }

    long expected() {
        return expected;
    }

    boolean isExhausted() {
        return cursor + Layout.BLOCK_FRAME > window.size() && found.isEmpty();
    }

    /** Looks near the start for block 0, which shows whether the share belongs to this layout, whatever its header says. */
    boolean findsFirstBlock() throws IOException {
        if (blockAt(expected, 0) != null) {
            return true;
        }
        Block first = Block.full(layout, 0);
        int last = window.load(cursor, FIRST_BLOCK_SLACK + first.frameBytes(layout), 0) - first.frameBytes(layout);
        for (int i = 0; i <= last; i++) {
            if (window.bytes().getInt(window.indexOf(cursor + i)) == first.length()
                    && positionAt(cursor + i, first, 0) == 0) {
                return true;
            }
        }
        return false;
    }

    /** Returns the block at the next position, which the window then holds, or null if the share has no good one. */
    @Nullable
    Block next(long position) throws IOException {
        Block block = inStep ? blockAt(expected, position) : null;
        if (block == null) {
            search(position);
            Long at = found.get(position);
            block = at == null ? null : blockAt(at, position);
        }
        found.remove(position);
        inStep = block != null;
        if (block == null) {
            expected += Block.full(layout, position).frameBytes(layout);
            return null;
        }
        expected = offset + block.frameBytes(layout);
        // A checksum that has lost its last byte can borrow an equal one from the next block.
        cursor = Math.max(cursor, expected - FIELD);
        while (!found.isEmpty() && !window.isSeekable() && offset - keepFrom() > (long) PIPE_STRIDES_KEPT * stride) {
            found.pollFirstEntry();
        }
        return block;
    }

    /** How long the block at an offset says that it is, for telling a share that is cut short from a damaged one. */
    int claimedBytes(long at, long position) throws IOException {
        Block claimed = claimAt(at, position);
        return claimed == null ? Layout.BLOCK_FRAME : claimed.frameBytes(layout);
    }

    private long keepFrom() {
        return found.isEmpty() ? cursor : Math.min(cursor, found.firstEntry().getValue());
    }

    private @Nullable Block claimAt(long at, long position) throws IOException {
        if (window.load(at, FIELD, keepFrom()) < FIELD) {
            return null;
        }
        Block claimed = Block.ofField(position, window.bytes().getInt(window.indexOf(at)));
        return claimed.isPossibleIn(layout) ? claimed : null;
    }

    private @Nullable Block blockAt(long at, long position) throws IOException {
        Block claimed = claimAt(at, position);
        // With the next block's field, which saves a call to the system.
        if (claimed == null
                || window.load(at, claimed.frameBytes(layout) + FIELD, keepFrom()) < claimed.frameBytes(layout)
                || positionAt(at, claimed, 0) != position) {
            return null;
        }
        offset = at;
        return claimed;
    }

    /** The position, up to this many after the claimed one, at which a block in the window has a valid checksum, or -1. */
    private long positionAt(long at, Block claimed, int leap) {
        int payload = claimed.payloadBytes(layout);
        int digest = Block.digest(window.bytes(), window.indexOf(at), payload);
        int stated = window.bytes().getInt(window.indexOf(at) + FIELD + payload);
        int shares = layout.set().shares();
        for (int i = 0; i < (indexIsProven ? 1 : shares); i++) {
            int tried = (Math.max(index, 0) + i) % shares;
            long ahead = claimed.positionWith(commonHeader, tried, digest, stated) - claimed.position();
            if (ahead >= 0 && ahead <= (indexIsProven ? leap : Math.min(leap, MAX_DOUBTFUL_LEAP))) {
                index = tried;
                indexIsProven = true;
                return claimed.position() + ahead;
            }
        }
        return -1;
    }

    /** A block of a later position ends the search, but only past the place where this one belongs: it may be a stray. */
    private void search(long position) throws IOException {
        pipeAllowance += 2L * stride;
        while (!found.containsKey(position)
                && cursor + Layout.BLOCK_FRAME <= window.size()
                && (found.isEmpty() || cursor < expected + 2L * stride)
                && found.size() < MAX_FOUND
                && (window.isSeekable()
                        || (pipeAllowance > 0 && cursor - keepFrom() < (long) PIPE_STRIDES_KEPT * stride))) {
            searchStride(position);
        }
    }

    private void searchStride(long position) throws IOException {
        int loaded = window.load(cursor, 2 * stride + 1, keepFrom());
        ByteBuffer bytes = window.bytes();
        int first = window.indexOf(cursor);
        int capacity = layout.capacity();
        int fieldOfFirst = position == 0 ? layout.fullLength(0) : capacity;
        for (int i = 0; i < Math.min(stride, loaded - FIELD); i++) {
            int field = bytes.getInt(first + i);
            if (field == fieldOfFirst && position == 0) {
                consider(cursor + i, Block.full(layout, 0), loaded - i);
            }
            if (field == capacity || field < Integer.MIN_VALUE + capacity) {
                consider(cursor + i, Block.ofField(Math.max(position, 1), field), loaded - i);
            }
        }
        cursor += stride;
        pipeAllowance -= stride;
        workForFull = Math.min(workForFull + (long) WORK_PER_BYTE * stride, 4L * WORK_PER_BYTE * stride);
        workForLast = Math.min(workForLast + (long) WORK_PER_BYTE * stride, 4L * WORK_PER_BYTE * stride);
    }

    private void consider(long at, Block claimed, int available) {
        int size = claimed.frameBytes(layout);
        boolean isInPlace =
                at >= expected && (at - expected) % Block.full(layout, 1).frameBytes(layout) == 0;
        boolean isLikely = !claimed.last() || isInPlace || at + size == window.size();
        // A small block costs its call more than its bytes.
        int work = size + (indexIsProven ? 1 : layout.set().shares()) * 1024;
        if (size > available
                || (!isLikely && !indexIsProven)
                || (!isInPlace && (isLikely ? workForFull : workForLast) < work)) {
            return;
        }
        workForFull -= isLikely ? work : 0;
        workForLast -= isLikely ? 0 : work;
        long position = positionAt(at, claimed, claimed.position() == 0 ? 0 : isLikely ? MAX_LEAP : 4);
        if (position >= 0) {
            // Of two copies the later is kept, since the blocks after it are still ahead.
            found.remove(position);
            found.put(position, at);
        }
    }
}
