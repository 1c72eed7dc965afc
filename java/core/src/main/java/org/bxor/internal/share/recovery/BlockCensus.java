package org.bxor.internal.share.recovery;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.bxor.internal.io.BlockingIo;
import org.bxor.internal.io.FileNames;
import org.bxor.internal.share.format.Block;
import org.bxor.internal.share.format.Layout;
import org.bxor.internal.share.format.ShareHeader;
import org.jspecify.annotations.Nullable;

/**
 * Whose blocks a file holds, found in one pass, whatever its name and its header say. A block's checksum covers its
 * set and its share, so it tells which of some known sets it belongs to.
 */
public final class BlockCensus {
    private static final int STRIDE = 1 << 20;
    private static final int LONGEST_FRAME = Layout.MAX_BLOCK;
    /** How many blocks may be missing from a file. Each one more is another chance in 2^32 to be fooled by damage. */
    private static final int MISSING_BLOCKS = 1 << 12;
    /** Noise needs far less. A file that is made of length fields would need its size squared. */
    private static final int WORK_PER_BYTE = 64;
    /** A file that is made of headers must not make this keep them all. */
    private static final int MAX_DISCOVERED = 8;

    private static final int USUAL_NEED = 10;

    @SuppressWarnings("ArrayRecordComponent")
    private record Candidate(Layout layout, byte[] commonHeader) {}

    private final ShareWindow window;
    private final List<Candidate> candidates = new ArrayList<>();
    private final Map<ShareHeader, Long> pieces = new HashMap<>();
    private final Set<Integer> possibleLastLengths = new HashSet<>();
    private final int maxCandidates;
    private int longestField = FileNames.STORED_BYTES;
    private @Nullable ShareHeader header;
    private long headerEnd;
    private long lastUnownedPosition = -1;
    private long work;
    private boolean hasBlocks;
    private boolean hasStrangers;
    private boolean isBlank = true;

    private BlockCensus(ShareWindow window, Collection<Layout> layouts) {
        this.window = window;
        layouts.forEach(this::add);
        maxCandidates = candidates.size() + MAX_DISCOVERED;
    }

    /** Sets whose headers are in the file are looked for too. */
    public static BlockCensus of(Path file, Collection<Layout> layouts) throws IOException {
        return of(file, layouts, Long.MAX_VALUE);
    }

    /** Looks only as far as the first few blocks would reach. */
    public static BlockCensus ofStart(Path file, Collection<Layout> layouts) throws IOException {
        return of(file, layouts, STRIDE);
    }

    private static BlockCensus of(Path file, Collection<Layout> layouts, long end) throws IOException {
        try (FileChannel channel = BlockingIo.openInput(file)) {
            BlockCensus census = new BlockCensus(new ShareWindow(channel, false), layouts);
            census.search(end);
            return census;
        }
    }

    /** The shares of which the file has a header or a block. */
    public Set<ShareHeader> shares() {
        return pieces.keySet();
    }

    /** The share of which it has the most. */
    public Optional<ShareHeader> owner() {
        return pieces.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
    }

    /** Whether it may hold blocks of a set that is not known here. */
    public boolean hasStrangers() {
        return hasStrangers;
    }

    /** Whether it ends in what may be the last block of content of another length, whatever the set. */
    public boolean endsUnlike(int lastLength) {
        return possibleLastLengths.stream().anyMatch(length -> length != lastLength);
    }

    /** Whether a checksum vouches for more than a header, or there is hardly more in it than one. */
    public boolean isBorneOut() {
        return hasBlocks || window.size() <= ShareHeader.BYTES + FileNames.STORED_BYTES / 2;
    }

    /** Whether it is empty, or all zeros. */
    public boolean isBlank() {
        return isBlank && window.failure() == null;
    }

    private void add(Layout layout) {
        if (candidates.stream().noneMatch(known -> known.layout.equals(layout))) {
            candidates.add(new Candidate(layout, ShareHeader.common(layout)));
            longestField = Math.max(longestField, layout.capacity());
        }
    }

    private void search(long end) throws IOException {
        for (long start = 0; start < Math.min(end, window.size()); ) {
            int loaded = window.load(start, STRIDE + LONGEST_FRAME, start);
            ByteBuffer bytes = window.bytes();
            int first = window.indexOf(start);
            int at = 0;
            while (at < Math.min(STRIDE, loaded)) {
                isBlank &= bytes.get(first + at) == 0;
                int field = at + Integer.BYTES <= loaded ? bytes.getInt(first + at) : 0;
                boolean isWorthALook =
                        field == ShareHeader.MAGIC || (field != 0 && (field & Integer.MAX_VALUE) <= longestField);
                // A checksum that has lost its last byte can borrow an equal one from the next block.
                int skipped = isWorthALook ? Math.max(1, identify(start + at, field, loaded - at) - Integer.BYTES) : 1;
                isBlank &= skipped == 1;
                if (skipped == 1 && field < 0 && window.size() - start - at <= LONGEST_FRAME) {
                    noteLastBlock(field & Integer.MAX_VALUE, window.size() - start - at - Layout.BLOCK_FRAME);
                }
                at += skipped;
            }
            start += at;
        }
        countHeader();
    }

    /** Returns the size of the block at an offset, or 0 if there is none. */
    private int identify(long offset, int field, int available) {
        if (field == ShareHeader.MAGIC) {
            readHeader(offset, available);
            return 0;
        }
        int digestedBytes = -1;
        int digest = 0;
        long unowned = -1;
        for (int i = 0; i < candidates.size(); i++) {
            Candidate candidate = candidates.get(i);
            Block block = Block.ofField(field == FileNames.STORED_BYTES ? 0 : 1, field);
            if (!block.isPossibleIn(candidate.layout) || block.frameBytes(candidate.layout) > available) {
                continue;
            }
            int payload = block.payloadBytes(candidate.layout);
            if (!mayWork(offset, payload == digestedBytes ? 64 : payload + 1024)) {
                return 0;
            }
            if (payload != digestedBytes) {
                digest = Block.digest(window.bytes(), window.indexOf(offset), payload);
                digestedBytes = payload;
            }
            int stated = window.bytes().getInt(window.indexOf(offset) + Integer.BYTES + payload);
            long furthest = block.position() == 0
                    ? 0
                    : window.size() / Block.full(candidate.layout, 1).frameBytes(candidate.layout) + MISSING_BLOCKS;
            for (int index = 0; index < candidate.layout.set().shares(); index++) {
                long position = block.positionWith(candidate.commonHeader, index, digest, stated);
                if (position <= furthest) {
                    count(new ShareHeader(candidate.layout, index), offset);
                    return block.frameBytes(candidate.layout);
                }
                unowned = unowned < 0 && block.position() > 0 && !block.last() ? position : unowned;
            }
        }
        noteUnowned(unowned);
        return 0;
    }

    /** A search that is given up cannot rule anything out. */
    private boolean mayWork(long offset, int bytes) {
        boolean may = work <= WORK_PER_BYTE * (offset + STRIDE);
        work += may ? bytes : 0;
        hasStrangers |= !may;
        return may;
    }

    /**
     * A CRC is linear, so under the wrong set the sound blocks of one share all miss their positions by one constant.
     * Damaged blocks miss them at random.
     */
    private void noteUnowned(long position) {
        if (position >= 0) {
            long difference = position ^ lastUnownedPosition;
            hasStrangers |= difference > 0 && difference < MISSING_BLOCKS;
            lastUnownedPosition = position;
        }
    }

    /** A share holds its part of the content and the tag, rounded up. Only the usual needs are tried, or noise would match. */
    private void noteLastBlock(int length, long payloadBytes) {
        for (int need = 2; need <= USUAL_NEED && payloadBytes > 0 && length < USUAL_NEED * LONGEST_FRAME; need++) {
            long surplus = payloadBytes * need - length;
            if (surplus > 0 && surplus <= Layout.MAX_PHASES * (need + 1L)) {
                possibleLastLengths.add(length);
            }
        }
    }

    private void readHeader(long offset, int available) {
        byte[] bytes = new byte[Math.min(available, ShareHeader.BYTES)];
        window.bytes().get(window.indexOf(offset), bytes);
        if (!ShareHeader.holdsItsChecksum(bytes)) {
            return;
        }
        countHeader();
        try {
            ShareHeader found = ShareHeader.parse(bytes, bytes.length);
            if (candidates.size() < maxCandidates) {
                add(found.layout());
                header = found;
                headerEnd = offset + ShareHeader.BYTES;
            } else {
                hasStrangers = true;
            }
        } catch (IOException ofALaterRelease) {
            hasStrangers = true;
        }
    }

    private void count(ShareHeader share, long offset) {
        // A header is only a claim, and the block behind it knows better.
        header = offset == headerEnd ? null : header;
        hasBlocks = true;
        pieces.merge(share, 2L, Long::sum);
    }

    private void countHeader() {
        if (header != null) {
            pieces.merge(header, 1L, Long::sum);
            header = null;
        }
    }
}
