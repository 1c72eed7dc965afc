package org.bxor.share;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.bxor.internal.io.FileNames;
import org.jspecify.annotations.Nullable;

/** One pass over some shares, all in step, a position at a time. */
final class Scan implements Closeable {
    private final List<ShareReader> readers;
    private final Settings settings;
    private final @Nullable Layout layout;
    private final List<ShareReader> members;
    private @Nullable BlockDecoder decoder;
    private @Nullable String problem;
    private @Nullable String name;
    private long position;
    private long length;
    private boolean complete;

    Scan(List<ShareSource> sources, Settings settings) {
        this.settings = settings;
        readers = sources.stream().map(ShareReader::new).toList();
        SetChoice choice = SetChoice.among(readers);
        layout = choice.layout();
        problem = choice.problem();
        members = readers.stream()
                .filter(reader -> reader.isNameless()
                        || (reader.layout() != null && reader.layout().equals(choice.layout())))
                .toList();
    }

    boolean isComplete() {
        return complete;
    }

    Layout layout() {
        return requireNonNull(layout);
    }

    BlockDecoder decoder() {
        if (decoder == null) {
            decoder = new BlockDecoder(layout(), settings.kernel());
        }
        return decoder;
    }

    /** Recovers the next generation, which {@link #decoder} then holds. */
    Block next(boolean wantAllShares) throws IOException {
        if (problem != null) {
            throw new ShareException(report());
        }
        byte[] commonHeader = ShareHeader.common(layout());
        for (ShareReader member : members) {
            member.advance(layout(), commonHeader, position);
        }
        List<ShareReader> good =
                members.stream().filter(member -> member.block() != null).toList();
        long distinct = good.stream().map(ShareReader::index).distinct().count();
        Optional<Block> recovered =
                distinct < layout().set().need() ? Optional.empty() : decoder().recover(good, wantAllShares);
        position++;
        if (recovered.isEmpty()) {
            problem = explain(distinct);
            throw new ShareException(report());
        }
        Block block = recovered.get();
        if (block.position() == 0) {
            name = FileNames.load(decoder().content());
        } else {
            length += block.length();
        }
        complete = block.last();
        settings.progress().accept(length);
        return block;
    }

    private String explain(long goodShares) {
        int need = layout().set().need();
        if (SetChoice.present(readers, layout()).size() < need) {
            return SetChoice.tooFew(readers, layout());
        }
        if (goodShares >= need) {
            return "block %d is not genuine, though its checksums hold: a share was altered; add more shares to find it"
                    .formatted(position - 1);
        }
        List<ShareReader> bad =
                members.stream().filter(member -> member.block() == null).toList();
        return "block %d is good in only %d of the %d shares needed; it is bad in %s"
                .formatted(position - 1, goodShares, need, SetChoice.labels(bad));
    }

    /** Reads on after a failure, to find what else is wrong with each share. */
    void finishChecksums() throws IOException {
        for (ShareReader reader : layout == null ? readers : members) {
            Layout own = reader.layout();
            for (long next = position; own != null && !reader.hasEnded(); next++) {
                reader.advance(own, ShareHeader.common(own), next);
            }
        }
    }

    ShareReport report() {
        return new ShareReport(
                layout == null ? null : layout.set(),
                name,
                length,
                readers.stream().map(reader -> reader.status(layout)).toList(),
                problem);
    }

    @Override
    public void close() throws IOException {
        for (ShareReader reader : readers) {
            reader.close();
        }
    }
}
