package org.bxor.share;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.bxor.IfExists;
import org.bxor.internal.io.FileState;
import org.bxor.internal.io.Folders;
import org.bxor.internal.io.PendingFiles;
import org.bxor.internal.io.SetAside;
import org.bxor.internal.share.format.BlockWriter;
import org.bxor.internal.share.recovery.SetSorting;
import org.bxor.internal.share.recovery.ShareInput;
import org.bxor.internal.share.recovery.ShareScan;
import org.bxor.internal.share.repair.RepairOutput;
import org.bxor.internal.share.repair.RepairTargets;
import org.bxor.internal.share.repair.Replacement;
import org.jspecify.annotations.Nullable;

/** The two passes of a repair: one that finds out what is wrong, and one that writes. */
final class Repair {
    private final ShareSettings settings;
    private final List<ShareInput> sources;

    Repair(ShareSettings settings, List<ShareInput> sources) {
        this.settings = settings;
        this.sources = new ArrayList<>(sources);
    }

    /** @param judged the files on which it rests, as they were before they were read */
    private record Plan(
            ShareReport found,
            List<RepairTargets.Target> targets,
            List<IOException> refusals,
            Map<Path, FileState> judged) {
        void checkStillHolds() throws IOException {
            for (Map.Entry<Path, FileState> file : judged.entrySet()) {
                if (!FileState.of(file.getKey()).equals(file.getValue())) {
                    throw changed(file.getKey().toString());
                }
            }
        }
    }

    private static IOException changed(String what) {
        return new IOException(what + " changed during the repair, so nothing was written; run it again");
    }

    /** @param given every source, those of other sets included */
    RepairReport preview(List<ShareInput> given, List<Path> folders) throws IOException {
        Plan plan = plan(given, folders);
        List<RepairReport.Write> writes = new ArrayList<>();
        List<IOException> failures = new ArrayList<>(plan.refusals);
        List<RepairOutput> outputs = outputsOf(plan, IfExists.REPLACE);
        try {
            rebuild(
                    plan,
                    outputs.stream()
                            .filter(output -> output.target().old().dependsOnContent())
                            .toList());
        } finally {
            outputs.forEach(RepairOutput::close);
        }
        for (RepairOutput output : outputs) {
            Path file = output.target().file();
            Path folder = Folders.realFolderOf(file);
            while (!Files.exists(folder) && folder.getParent() != null) {
                folder = folder.getParent();
            }
            if (!Files.isDirectory(folder) || !Files.isWritable(folder)) {
                failures.add(new FileSystemException(
                        file.toString(), null, "cannot be written: " + folder + " is not a writable folder"));
            } else {
                writes.add(writeOf(output.target(), output.keepsOld() ? SetAside.freeName(file) : null));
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
        List<RepairOutput> outputs = outputsOf(plan, ifExists);
        try {
            outputs.forEach(RepairOutput::startFile);
            rebuild(plan, outputs);
            return commit(plan, outputs);
        } finally {
            outputs.forEach(RepairOutput::close);
        }
    }

    private static List<RepairOutput> outputsOf(Plan plan, IfExists ifExists) {
        return plan.targets.stream()
                .map(target -> new RepairOutput(target, ifExists))
                .toList();
    }

    private void rebuild(Plan plan, List<RepairOutput> outputs) throws IOException {
        List<BlockWriter.Output> channels = outputs.stream()
                .map(output -> new BlockWriter.Output(output.target().index(), output))
                .toList();
        try {
            if (!outputs.isEmpty() && !sharesIn(rebuild(channels)).equals(sharesIn(plan.found))) {
                throw changed("the shares");
            }
        } catch (ShareException | IndexOutOfBoundsException wasSoundBefore) {
            throw changed("the shares");
        }
    }

    private Plan plan(List<ShareInput> given, List<Path> folders) throws IOException {
        if (!sources.stream().allMatch(ShareInput::canBeReadTwice)) {
            throw new IllegalArgumentException("a repair reads its shares twice, so they must be regular files");
        }
        while (true) {
            Map<Path, FileState> states = new HashMap<>();
            sources.forEach(source -> states.computeIfAbsent(source.file().orElseThrow(), FileState::of));
            try (ShareScan scan = settings.scan(sources)) {
                scan.readAll();
                ShareReport found = scan.report();
                if (!found.isJoinable()) {
                    throw new ShareException(found);
                }
                // With many sets in a folder, looking at all of them for each would take their number squared.
                RepairTargets choice =
                        new RepairTargets(scan, found.isIntact() ? Set.of() : SetSorting.layoutsAmong(given));
                List<RepairTargets.Target> targets =
                        folders.isEmpty() ? choice.inOwnFolders(given) : choice.in(folders);
                Map<Path, FileState> judged = new HashMap<>();
                choice.filesJudged(targets)
                        .forEach(file -> judged.put(file, states.computeIfAbsent(file, FileState::of)));
                if (!addUnread(targets)) {
                    return new Plan(found, targets, choice.refusals(), judged);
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
        List<RepairOutput> complete =
                outputs.stream().filter(output -> output.failure().isEmpty()).toList();
        if (!complete.isEmpty()) {
            PendingFiles.commitEach(
                    complete.stream().map(RepairOutput::pending).toList(), settings.notices(), unlocked -> {
                        plan.checkStillHolds();
                        return complete.stream()
                                .filter(output -> output.keepsOld()
                                        || unlocked.contains(output.target().file()))
                                .map(output -> output.target().file())
                                .toList();
                    });
        }
        List<RepairReport.Write> writes = new ArrayList<>();
        List<IOException> failures = new ArrayList<>(plan.refusals);
        for (RepairOutput output : outputs) {
            output.failure()
                    .ifPresentOrElse(
                            failures::add,
                            () -> writes.add(writeOf(
                                    output.target(),
                                    output.pending().setAsideAs().orElse(null))));
        }
        return new RepairReport(plan.found, writes, failures);
    }

    private static RepairReport.Write writeOf(RepairTargets.Target target, @Nullable Path setAsideAs) {
        boolean replaces = setAsideAs == null && target.old() != Replacement.Fate.NONE;
        return new RepairReport.Write(target.index(), target.file(), replaces, setAsideAs);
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
