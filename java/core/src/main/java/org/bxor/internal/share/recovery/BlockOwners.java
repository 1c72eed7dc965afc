package org.bxor.internal.share.recovery;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.bxor.internal.io.BlockingIo;
import org.bxor.internal.share.format.Block;
import org.bxor.internal.share.format.Layout;
import org.bxor.internal.share.format.ShareHeader;

/** Whose blocks a file holds, whatever its name and its header say. */
public final class BlockOwners {
    /** A file that is made of headers must not make this keep them all. */
    private static final int MAX_HEADERS = 8;

    /** Bytes that belong to no block that has been found. */
    private record Gap(long start, long end) {}

    private final Map<ShareHeader, Long> pieces = new HashMap<>();
    private final Map<Long, ShareHeader> headers = new HashMap<>();
    private final List<Long> firstBlocks = new ArrayList<>();
    private List<Gap> gaps;
    private boolean hasForeignBlocks;

    private BlockOwners(long end) {
        gaps = List.of(new Gap(0, end));
    }

    /** Looks for the given sets, and for those whose headers are in the file, as far as an offset. */
    public static BlockOwners of(Path file, Collection<Layout> layouts, long end) throws IOException {
        try (FileChannel channel = BlockingIo.openInput(file)) {
            ShareWindow window = new ShareWindow(channel, false);
            BlockOwners owners = new BlockOwners(Math.min(end, channel.size()));
            owners.countBlocks(window, layouts);
            owners.findHeaders(window);
            owners.countBlocks(
                    window,
                    owners.headers.values().stream()
                            .map(ShareHeader::layout)
                            .filter(layout -> !layouts.contains(layout))
                            .toList());
            // A header is only a claim, and the block behind it knows better.
            owners.firstBlocks.forEach(offset -> owners.headers.remove(offset - ShareHeader.BYTES));
            owners.headers.values().forEach(header -> owners.pieces.merge(header, 1L, Long::sum));
            return owners;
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
    public boolean hasForeignBlocks() {
        return hasForeignBlocks;
    }

    private void countBlocks(ShareWindow window, Collection<Layout> layouts) throws IOException {
        for (List<Layout> alike : layouts.stream()
                .distinct()
                .collect(groupingBy(Layout::sizes, LinkedHashMap::new, toList()))
                .values()) {
            BlockSearch search = new BlockSearch(window, alike, true);
            List<Gap> left = new ArrayList<>();
            for (Gap gap : gaps) {
                left.add(gap);
                search(search, alike.get(0), left);
            }
            gaps = left;
            hasForeignBlocks |= search.mayHaveMissedBlocks();
        }
    }

    /** Searches the last gap of a list, and leaves in its place what is still unexplained. */
    private void search(BlockSearch search, Layout sizes, List<Gap> left) throws IOException {
        Gap whole = left.get(left.size() - 1);
        long[] expected = {ShareHeader.BYTES + Block.full(sizes, 0).frameBytes(sizes)};
        for (long at = whole.start; at < whole.end; ) {
            at = search.searchStride(at, whole.end, at, 0, expected[0], found -> {
                pieces.merge(found.share(), 2L, Long::sum);
                if (found.block().position() == 0) {
                    firstBlocks.add(found.offset());
                }
                expected[0] = found.offset() + found.block().frameBytes(sizes);
                long start = left.remove(left.size() - 1).start;
                if (found.offset() - start > Layout.BLOCK_FRAME) {
                    left.add(new Gap(start, found.offset()));
                }
                left.add(new Gap(expected[0] - Integer.BYTES, whole.end));
            });
        }
    }

    private void findHeaders(ShareWindow window) throws IOException {
        for (Gap gap : gaps) {
            for (long at = window.findHeader(gap.start, gap.end); at >= 0; at = window.findHeader(at + 1, gap.end)) {
                Optional<ShareHeader> header = ShareHeader.tryParse(window.headerBytes(at));
                if (header.isEmpty() || headers.size() == MAX_HEADERS) {
                    hasForeignBlocks = true;
                } else {
                    headers.put(at, header.get());
                }
            }
        }
    }
}
