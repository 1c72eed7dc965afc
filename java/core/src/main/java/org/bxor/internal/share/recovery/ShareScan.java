package org.bxor.internal.share.recovery;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.bxor.Kernel;
import org.bxor.internal.io.FileNames;
import org.bxor.internal.share.format.Block;
import org.bxor.internal.share.format.BlockWriter;
import org.bxor.internal.share.format.Layout;
import org.bxor.internal.share.format.ShareHeader;
import org.bxor.share.ShareException;
import org.bxor.share.ShareReport;
import org.bxor.share.ShareSet;
import org.bxor.share.ShareStatus;
import org.jspecify.annotations.Nullable;

/** One pass over some shares, all in step, a position at a time. */
public final class ShareScan implements Closeable {
    /** A header is tried against this many layouts at most, those of the most files first. */
    private static final int MAX_LAYOUTS = 8;

    private final List<ShareStart> starts = new ArrayList<>();
    private final Map<ShareStart, ShareReader> readers = new LinkedHashMap<>();
    private final Supplier<Kernel> kernel;
    private final LongConsumer progress;
    private final Function<ShareReport, IOException> failure;
    private @Nullable Layout layout;
    private @Nullable BlockDecoder decoder;
    private @Nullable GenuineBlockSearch search;
    private List<ShareReader> chosen = List.of();
    private @Nullable String problem;
    private boolean cannotGoOn;
    private @Nullable String name;
    private long position;
    private long length;
    private boolean complete;

    /** @param failure makes the exception for shares that cannot bring the content back */
    public ShareScan(Supplier<Kernel> kernel, LongConsumer progress, Function<ShareReport, IOException> failure) {
        this.kernel = kernel;
        this.progress = progress;
        this.failure = failure;
    }

    /** Opens the shares, and chooses the set. */
    public void open(List<ShareInput> sources, boolean mayBeDirect) throws IOException {
        for (ShareInput source : sources) {
            starts.add(new ShareStart(source, mayBeDirect));
        }
        if (claims().stream().allMatch(claim -> claim.header() == null)) {
            for (ShareStart start : starts) {
                start.findHeader(Long.MAX_VALUE);
            }
        }
        if (claims().stream().anyMatch(ClaimedHeader::isOpen)) {
            tryOthersLayouts();
        }
        SetChoice choice = SetChoice.among(claims());
        layout = choice.layout();
        problem = choice.problem();
        cannotGoOn = problem != null;
        for (ShareStart start : starts) {
            ClaimedHeader claim = start.claim();
            Layout under =
                    layout == null ? claim.layout() : claim.isOpen() || layout.equals(claim.layout()) ? layout : null;
            if (under != null) {
                readers.put(start, new ShareReader(start, under));
            }
        }
    }

    private List<ClaimedHeader> claims() {
        return starts.stream().map(ShareStart::claim).toList();
    }

    private void tryOthersLayouts() throws IOException {
        List<Layout> layouts = SetChoice.groups(claims()).entrySet().stream()
                .sorted(Comparator.comparingInt(group -> -group.getValue().size()))
                .limit(MAX_LAYOUTS)
                .map(Map.Entry::getKey)
                .toList();
        for (ShareStart start : starts) {
            for (Layout other : layouts) {
                start.tryLayout(other);
            }
        }
    }

    public boolean isComplete() {
        return complete;
    }

    public Layout layout() {
        return requireNonNull(layout);
    }

    /** The stored name as it is, once block 0 has been read. It may be no safe file name. */
    public String storedName() {
        return requireNonNull(name);
    }

    BlockDecoder decoder() {
        if (decoder == null) {
            decoder = new BlockDecoder(layout(), kernel.get());
        }
        return decoder;
    }

    /** Recovers the next generation. */
    public Block next() throws IOException {
        Block block = nextUnlessLost();
        if (block == null) {
            throw failure.apply(report());
        }
        return block;
    }

    /** Returns null for a generation that is lost, if later ones may still be recovered. */
    @Nullable
    Block nextUnlessLost() throws IOException {
        if (cannotGoOn) {
            throw failure.apply(report());
        }
        List<ShareReader> good = new ArrayList<>();
        for (ShareReader reader : readers.values()) {
            reader.advance(position);
            if (reader.block() != null) {
                good.add(reader);
            }
        }
        if (search == null) {
            search = new GenuineBlockSearch(layout(), decoder());
        }
        GenuineBlockSearch.Verdict verdict = search.judge(good);
        position++;
        if (verdict instanceof GenuineBlockSearch.Reading reading) {
            return accept(reading);
        }
        UnrecoveredBlock failed = new UnrecoveredBlock(layout(), position - 1, members(), good, verdict);
        cannotGoOn = position == 1 || verdict instanceof GenuineBlockSearch.Conflict;
        problem = problem == null || cannotGoOn ? failed.explain() : problem;
        if (failed.isDispute()) {
            good.forEach(reader -> reader.dispute(position - 1));
        }
        if (cannotGoOn) {
            throw failure.apply(report());
        }
        return null;
    }

    private Block accept(GenuineBlockSearch.Reading reading) {
        chosen = reading.chosen();
        Block block = requireNonNull(chosen.get(0).block());
        for (ShareReader reader : readers.values()) {
            reader.settle(block, reading.disagreeing().contains(reader));
        }
        if (block.position() == 0) {
            name = FileNames.loadAsIs(decoder().content());
        } else {
            length += block.length();
        }
        complete = block.last();
        progress.accept(length);
        return block;
    }

    /** Writes the blocks of some shares at the position that was last recovered. */
    public void spread(List<Integer> targets, BlockWriter writer) throws IOException {
        if (!targets.isEmpty()) {
            decoder().spread(chosen, targets, writer);
        }
    }

    /** The readers that are known to hold shares of the set. */
    List<ShareReader> members() {
        return readers.values().stream().filter(ShareReader::belongs).toList();
    }

    /** Reads every share to its end. After a failure, which the report has, only checksums are looked at. */
    public void readAll() throws IOException {
        try {
            while (!complete) {
                next();
            }
        } catch (ShareException inTheReport) {
            finishChecksums();
        }
    }

    private void finishChecksums() throws IOException {
        for (long next = position; !members().stream().allMatch(ShareReader::hasEnded); next++) {
            for (ShareReader reader : readers.values()) {
                if (!reader.hasEnded()) {
                    reader.advance(next);
                }
            }
        }
    }

    public List<SourceStatus> statuses() {
        return starts.stream().map(this::findingOf).toList();
    }

    private SourceStatus findingOf(ShareStart start) {
        ShareReader reader = readers.get(start);
        if (reader != null && reader.belongs()) {
            return reader.finding();
        }
        ShareHeader header = start.claim().header();
        if (header == null) {
            return new SourceStatus(start.input, start.statusOfUnknown(), false, !start.hasUnsupportedHeader());
        }
        ShareSet set = header.layout().set();
        boolean hasOurId = set.id().equals(layout().set().id());
        ShareStatus status = new ShareStatus(
                start.input.label(),
                hasOurId ? ShareStatus.State.ALTERED : ShareStatus.State.OTHER_SET,
                set,
                header.index(),
                hasOurId ? ShareReader.ALTERED_HEADER : "it belongs to another split, set " + set.id());
        return new SourceStatus(start.input, status, false, !start.claim().isProven());
    }

    public ShareReport report() {
        return new ShareReport(
                layout == null ? null : layout.set(),
                name == null ? null : FileNames.harmless(name),
                length,
                statuses().stream().map(SourceStatus::status).toList(),
                problem);
    }

    @Override
    public void close() throws IOException {
        for (ShareStart start : starts) {
            start.close();
        }
    }
}
