package org.bxor.share;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.bxor.IfExists;
import org.bxor.internal.io.Folders;
import org.bxor.internal.io.PendingFiles;
import org.bxor.internal.share.format.BlockWriter;
import org.bxor.internal.share.format.ShareFiles;
import org.bxor.internal.share.recovery.SetSorting;
import org.bxor.internal.share.recovery.ShareInput;
import org.bxor.internal.share.recovery.ShareScan;
import org.bxor.internal.share.repair.RepairOutput;
import org.bxor.internal.share.repair.RepairTargets;
import org.bxor.internal.share.repair.Replacement;

/** The two passes of a repair: one that finds out what is wrong, and one that writes. */
final class Repair {
    private final ShareSettings settings;
    private final List<ShareInput> sources;

    Repair(ShareSettings settings, List<ShareInput> sources) {
        this.settings = settings;
        this.sources = new ArrayList<>(sources);
    }

    private record Plan(ShareReport found, RepairTargets choice, List<RepairTargets.Target> targets) {}

    /** @param given every source, those of other sets included */
    RepairReport preview(List<ShareInput> given, List<Path> folders) throws IOException {
        Plan plan = plan(given, folders);
        List<RepairReport.Write> writes = new ArrayList<>();
        List<IOException> failures = new ArrayList<>(plan.choice.refusals());
        for (RepairTargets.Target target : plan.targets) {
            Path folder = Folders.realFolderOf(target.file());
            while (!Files.exists(folder) && folder.getParent() != null) {
                folder = folder.getParent();
            }
            if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
                failures.add(new FileSystemException(
                        target.file().toString(), null, "cannot be written: " + folder + " is not a writable folder"));
            } else {
                writes.add(writeOf(target, target.old()));
            }
        }
        return new RepairReport(plan.found, writes, failures);
    }

    /** @param given every source, those of other sets included */
    RepairReport run(List<ShareInput> given, List<Path> folders, IfExists ifExists) throws IOException {
        Plan plan = plan(given, folders);
        for (RepairTargets.Target target : plan.targets) {
            PendingFiles.checkTarget(target.file(), ifExists);
        }
        List<RepairOutput> outputs = new ArrayList<>();
        try {
            plan.targets.forEach(target -> outputs.add(new RepairOutput(target, ifExists)));
            List<BlockWriter.Output> channels = outputs.stream()
                    .map(output -> new BlockWriter.Output(output.target().index(), output))
                    .toList();
            if (!outputs.isEmpty() && !sharesIn(rebuild(channels)).equals(sharesIn(plan.found))) {
                throw new IOException("the shares changed during the repair; run it again");
            }
            return commit(plan, outputs);
        } finally {
            outputs.forEach(RepairOutput::close);
        }
    }

    private Plan plan(List<ShareInput> given, List<Path> folders) throws IOException {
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
                // With many sets in a folder, looking at all of them for each would take their number squared.
                RepairTargets choice =
                        new RepairTargets(scan, found.isIntact() ? Set.of() : SetSorting.layoutsAmong(given));
                List<RepairTargets.Target> targets = folders.isEmpty() ? choice.atHome(given) : choice.in(folders);
                if (!addUnread(targets)) {
                    return new Plan(found, choice, targets);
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

    private RepairReport commit(Plan plan, List<RepairOutput> outputs) throws IOException {
        List<RepairReport.Write> writes = new ArrayList<>();
        List<IOException> failures = new ArrayList<>(plan.choice.refusals());
        for (RepairOutput output : outputs) {
            RepairTargets.Target target = output.target();
            try {
                // Asked again, since the rebuilding may have taken hours.
                RepairReport.Write write = writeOf(target, plan.choice.fateOf(target.file(), target.index()));
                output.commit(write.setAsideAs());
                writes.add(write);
                if (write.setAsideAs() != null) {
                    settings.notices().accept(Replacement.notice(write.file(), write.setAsideAs()));
                }
            } catch (InterruptedIOException e) {
                throw e;
            } catch (IOException e) {
                failures.add(e);
            }
        }
        return new RepairReport(plan.found, writes, failures);
    }

    private static RepairReport.Write writeOf(RepairTargets.Target target, Replacement.Fate old) {
        boolean keeps = old != Replacement.Fate.NONE && old != Replacement.Fate.DESTROY;
        return new RepairReport.Write(
                target.index(),
                target.file(),
                old == Replacement.Fate.DESTROY,
                keeps ? ShareFiles.setAsideName(target.file()) : null);
    }

    /** What is said of other sources can change, since the repair makes folders. */
    private static List<ShareStatus> sharesIn(ShareReport report) {
        return report.shares().stream().filter(share -> share.set() != null).toList();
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
