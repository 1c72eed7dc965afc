package org.bxor.share;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.bxor.IfExists;
import org.bxor.internal.io.FileNames;
import org.bxor.internal.io.PendingFiles;
import org.bxor.internal.share.format.BlockWriter;
import org.bxor.internal.share.format.ShareFiles;
import org.bxor.internal.share.recovery.RepairTargets;
import org.bxor.internal.share.recovery.ShareInput;
import org.bxor.internal.share.recovery.ShareScan;

/** The two passes of a repair: one that finds out what is wrong, and one that writes. */
final class Repair {
    private final Settings settings;
    private final List<ShareInput> sources;

    Repair(Settings settings, List<ShareInput> sources) {
        this.settings = settings;
        this.sources = new ArrayList<>(sources);
    }

    /** @param given every source, those of other sets included */
    RepairResult run(List<ShareInput> given, List<Path> folders, IfExists ifExists) throws IOException {
        if (!sources.stream().allMatch(ShareInput::canBeReadTwice)) {
            throw new IllegalArgumentException("a repair reads its shares twice, so they must be regular files");
        }
        while (true) {
            try (ShareScan scan = settings.scan(sources)) {
                scan.readAll();
                ShareReport found = scan.report();
                if (!found.isJoinable()) {
                    throw new ShareException(found);
                }
                RepairTargets choice = new RepairTargets(found, scan.findings());
                List<RepairTargets.Target> targets = folders.isEmpty() ? choice.atHome(given) : choice.in(folders);
                if (!addUnread(targets)) {
                    return new RepairResult(found, write(targets, found, ifExists));
                }
            }
        }
    }

    /** Nothing is replaced unread: it may be intact, or the genuine share that exposes those given as forged. */
    private boolean addUnread(List<RepairTargets.Target> targets) throws IOException {
        int known = sources.size();
        for (RepairTargets.Target target : targets) {
            boolean isRead = false;
            for (ShareInput source : sources) {
                isRead |= source.isAt(target.file());
            }
            if (!isRead && Files.isRegularFile(target.file())) {
                sources.add(ShareInput.of(target.file()));
            }
        }
        return sources.size() > known;
    }

    private List<Path> write(List<RepairTargets.Target> targets, ShareReport found, IfExists ifExists)
            throws IOException {
        if (targets.isEmpty()) {
            return List.of();
        }
        try (PendingFiles pending = new PendingFiles(ifExists)) {
            List<BlockWriter.Output> outputs = new ArrayList<>();
            for (RepairTargets.Target target : targets) {
                Path file = target.file();
                outputs.add(new BlockWriter.Output(
                        target.index(),
                        target.model().isPresent()
                                ? pending.addLike(file, target.model().get())
                                : pending.add(file)));
                if (target.keepsOld()) {
                    pending.keepOld(file, freeNameBeside(file));
                }
            }
            if (!sharesIn(rebuild(outputs)).equals(sharesIn(found))) {
                throw new IOException("the shares changed during the repair; run it again");
            }
            pending.commit();
        }
        return targets.stream().map(RepairTargets.Target::file).toList();
    }

    /** What is said of other sources can change, since the repair makes folders. */
    private static List<ShareStatus> sharesIn(ShareReport report) {
        return report.shares().stream().filter(share -> share.set() != null).toList();
    }

    private static Path freeNameBeside(Path file) {
        String name = FileNames.of(file);
        // Cut so that the suffix fits even where each character takes four bytes.
        String stem = name.substring(
                name.offsetByCodePoints(name.length(), -Math.min(56, name.codePointCount(0, name.length()))));
        return IntStream.iterate(1, count -> count + 1)
                .mapToObj(count -> file.resolveSibling(stem + (count == 1 ? "" : "." + count) + ShareFiles.SET_ASIDE))
                .filter(free -> !Files.exists(free, LinkOption.NOFOLLOW_LINKS))
                .findFirst()
                .orElseThrow();
    }

    ShareReport rebuild(List<BlockWriter.Output> outputs) throws IOException {
        try (ShareScan scan = settings.scan(sources)) {
            scan.next();
            List<Integer> indexes =
                    outputs.stream().map(BlockWriter.Output::index).toList();
            indexes.forEach(
                    index -> Objects.checkIndex(index, scan.layout().set().shares()));
            try (BlockWriter writer = new BlockWriter(scan.layout(), outputs, settings.writers())) {
                scan.spread(indexes, writer);
                while (!scan.isComplete()) {
                    scan.next();
                    scan.spread(indexes, writer);
                }
                writer.finish();
            }
            return scan.report();
        }
    }
}
