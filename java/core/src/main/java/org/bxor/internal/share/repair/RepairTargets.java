package org.bxor.internal.share.repair;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.bxor.IfExists;
import org.bxor.internal.io.FileNames;
import org.bxor.internal.io.Folders;
import org.bxor.internal.io.OutputNeededException;
import org.bxor.internal.io.PendingFiles;
import org.bxor.internal.share.format.Layout;
import org.bxor.internal.share.format.ShareFiles;
import org.bxor.internal.share.format.ShareHeader;
import org.bxor.internal.share.format.ShareName;
import org.bxor.internal.share.recovery.ShareInput;
import org.bxor.internal.share.recovery.ShareScan;
import org.bxor.internal.share.recovery.SourceStatus;
import org.bxor.share.ShareSet;
import org.bxor.share.ShareStatus;

/** Decides where rebuilt shares go, and makes sure that none lands on a share that is still of use. */
public final class RepairTargets {
    /**
     * A file to write.
     *
     * @param model the file whose owner and mode it takes, if any
     * @param old what becomes of the file that is there now
     */
    public record Target(int index, Path file, Optional<Path> model, Replacement.Fate old) {}

    private record Wanted(int index, Path file) {}

    private final ShareSet set;
    private final List<SourceStatus> statuses;
    private final List<SourceStatus> members;
    private final String stem;
    private final Layout layout;
    private final long contentBytes;
    private final Set<Layout> known;
    private final List<IOException> refusals = new ArrayList<>();

    /** @param known the sets that were seen in any source */
    public RepairTargets(ShareScan scan, Set<Layout> known) {
        this.known = known;
        layout = scan.layout();
        contentBytes = scan.report().length();
        set = layout.set();
        statuses = scan.statuses();
        members = statuses.stream()
                .filter(status -> set.equals(status.status().set()) && !status.isArchive())
                .toList();
        String name = scan.storedName();
        stem = members.stream()
                .flatMap(member -> member.input().usualName().stream())
                .filter(usual -> usual.shares() == set.shares())
                .map(ShareName::stem)
                .collect(groupingBy(usual -> usual, TreeMap::new, counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                // A sealed name must not come to stand in the clear beside shares whose owner has renamed them.
                .orElse(
                        set.mode().isSealed() || FileNames.isHiddenOrFlag(name)
                                ? set.id()
                                : ShareFiles.isUsableStem(name, set.shares()) ? name : ShareFiles.taggedStem(name));
    }

    /** Puts each share that is missing, or of which some copy is not intact, under its usual name in the folders. */
    public List<Target> in(List<Path> folders) throws IOException {
        List<Path> usual = ShareFiles.targets(stem, set.shares(), folders);
        List<Wanted> wanted = new ArrayList<>();
        for (int index = 0; index < set.shares(); index++) {
            int share = index;
            List<SourceStatus> copies = members.stream()
                    .filter(member -> member.status().index() == share)
                    .toList();
            if (copies.isEmpty()
                    || !copies.stream().allMatch(RepairTargets::isIntact)
                    || findingAt(usual.get(index)).isPresent()) {
                wanted.add(new Wanted(index, usual.get(index)));
            }
        }
        return targets(wanted, true);
    }

    /**
     * Puts each share back where its owner keeps it.
     *
     * @param given every source, those of other sets included
     */
    public List<Target> inOwnFolders(List<ShareInput> given) throws IOException {
        if (members.isEmpty()) {
            throw new OutputNeededException("the shares lie inside other files, which are never replaced");
        }
        Map<Path, Integer> placed = new LinkedHashMap<>();
        members.forEach(member -> placed.put(member.file(), member.status().index()));
        Set<Path> foreign = foldersOfNamesakes();
        for (SourceStatus status : statuses) {
            ShareSet claimed = status.status().set();
            boolean isForeign = foreign.contains(Folders.realFolderOf(status.file()));
            indexByName(status)
                    .filter(unused -> !isForeign)
                    .or(() -> Optional.of(status.status().index())
                            .filter(index -> claimed != null
                                    && claimed.id().equals(set.id())
                                    && index < set.shares()
                                    && !status.isArchive()))
                    .ifPresent(index -> placed.putIfAbsent(status.file(), index));
        }
        List<Wanted> wanted = new ArrayList<>();
        placed.forEach((file, index) -> wanted.add(new Wanted(index, file)));
        List<Path> names = ShareFiles.targets(stem, set.shares(), List.of(Path.of("")));
        try {
            new ShareLocations(set, names, given, statuses, placed)
                    .find()
                    .forEach((index, file) -> wanted.add(new Wanted(index, file)));
        } catch (OutputNeededException e) {
            refusals.add(e);
        }
        wanted.sort(Comparator.comparingInt(Wanted::index));
        return targets(wanted, false);
    }

    private Optional<Integer> indexByName(SourceStatus status) {
        return status.input()
                .usualName()
                .filter(name -> name.stem().equals(stem) && name.shares() == set.shares())
                .map(ShareName::index);
    }

    /** Folders with nothing of this set, where names like ours belong to another: its shares, or names that we need no more. */
    private Set<Path> foldersOfNamesakes() throws IOException {
        Set<Path> ours = new HashSet<>();
        for (SourceStatus member : members) {
            ours.add(Folders.realFolderOf(member.file()));
        }
        Map<Path, Integer> signs = new HashMap<>();
        for (SourceStatus status : statuses) {
            int index = indexByName(status).orElse(-1);
            if (status.status().state() == ShareStatus.State.OTHER_SET
                    || members.stream().anyMatch(member -> member.status().index() == index)) {
                signs.merge(Folders.realFolderOf(status.file()), 1, Integer::sum);
            }
        }
        // A set that is spread over folders may have a stray copy of one share.
        signs.entrySet()
                .removeIf(folder -> ours.contains(folder.getKey()) || (folder.getValue() == 1 && ours.size() > 1));
        return signs.keySet();
    }

    /** The files on which the choice of the targets rests: the shares of the set, and whatever lies at a target. */
    public List<Path> filesJudged(List<Target> targets) throws IOException {
        List<Path> files =
                new ArrayList<>(members.stream().map(SourceStatus::file).toList());
        for (Target target : targets) {
            findingAt(target.file).ifPresent(status -> files.add(status.file()));
            files.add(target.file);
        }
        return files;
    }

    /** Why some of the shares that should be written have no target. */
    public List<IOException> refusals() {
        return refusals;
    }

    /** What becomes of the file at a target, as it is now. */
    private Replacement.Fate fateOf(Path file, int index) throws IOException {
        Optional<SourceStatus> old = findingAt(file);
        if (old.filter(status -> isIntact(status)
                        || status.isArchive()
                        || status.status().state() == ShareStatus.State.OTHER_SET)
                .isPresent()) {
            return Replacement.Fate.STAY;
        }
        Replacement.Fate fate = Replacement.byRebuiltShare(file, new ShareHeader(layout, index), contentBytes, known);
        return (fate == Replacement.Fate.DESTROY || fate == Replacement.Fate.DESTROY_IF_IT_ENDS_ALIKE)
                        && old.filter(status -> !status.isRefuted()).isPresent()
                ? Replacement.Fate.SET_ASIDE
                : fate;
    }

    private List<Target> targets(List<Wanted> wanted, boolean mayMakeFolders) {
        Map<Path, Target> targets = new LinkedHashMap<>();
        for (Wanted share : wanted) {
            try {
                add(share, mayMakeFolders, targets);
            } catch (IOException e) {
                refusals.add(e);
            }
        }
        return List.copyOf(targets.values());
    }

    private void add(Wanted share, boolean mayMakeFolders, Map<Path, Target> targets) throws IOException {
        // Through a link, so that the share stays on its own disk.
        Path file = Folders.followLinks(share.file);
        Path folder = Folders.realFolderOf(file);
        Path realFile = folder.resolve(requireNonNull(file.getFileName()));
        Target earlier = targets.get(realFile);
        if ((earlier != null && earlier.index == share.index)
                || findingAt(file)
                        .filter(old -> isIntact(old) && old.status().index() == share.index)
                        .isPresent()) {
            return;
        }
        if (!mayMakeFolders && !Files.exists(folder)) {
            throw new FileSystemException(
                    file.resolveSibling("").toString(),
                    null,
                    "no such folder, so share %d is not written; mount its disk or create it, or write elsewhere with --out"
                            .formatted(share.index + 1));
        }
        PendingFiles.checkTarget(file, IfExists.REPLACE);
        Replacement.Fate fate = earlier != null ? Replacement.Fate.STAY : fateOf(file, share.index);
        if (fate == Replacement.Fate.STAY) {
            throw new FileSystemException(
                    file.toString(), null, "holds a different share; move it away, or repair into another folder");
        }
        targets.put(realFile, new Target(share.index, file, modelFor(file, folder), fate));
    }

    /** A new share is like its old copy or else the other shares, so that its owner can read it whoever ran the repair. */
    private Optional<Path> modelFor(Path file, Path folder) throws IOException {
        Optional<Path> model = members.stream().map(SourceStatus::file).findFirst();
        for (int i = members.size() - 1; i >= 0; i--) {
            SourceStatus member = members.get(i);
            if (member.input().isAt(file)) {
                return Optional.of(file);
            }
            model = Folders.realFolderOf(member.file()).equals(folder) ? Optional.of(member.file()) : model;
        }
        return model;
    }

    private Optional<SourceStatus> findingAt(Path file) throws IOException {
        for (SourceStatus status : statuses) {
            if (status.input().isAt(file)) {
                return Optional.of(status);
            }
        }
        return Optional.empty();
    }

    private static boolean isIntact(SourceStatus status) {
        return status.status().state() == ShareStatus.State.INTACT;
    }
}
