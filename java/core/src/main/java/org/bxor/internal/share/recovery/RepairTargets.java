package org.bxor.internal.share.recovery;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.bxor.internal.io.FileNames;
import org.bxor.internal.io.Folders;
import org.bxor.internal.io.OutputNeededException;
import org.bxor.internal.share.format.ShareFiles;
import org.bxor.internal.share.format.ShareName;
import org.bxor.share.ShareReport;
import org.bxor.share.ShareSet;
import org.bxor.share.ShareStatus;

/** Decides where rebuilt shares go, and makes sure that none lands on a share that is still of use. */
public final class RepairTargets {
    /**
     * A file to write.
     *
     * @param model the file whose owner and mode it takes, if any
     * @param keepsOld whether what is there now must be set aside
     */
    public record Target(int index, Path file, Optional<Path> model, boolean keepsOld) {}

    private record Wanted(int index, Path file) {}

    private final ShareSet set;
    private final List<Finding> findings;
    private final List<Finding> members;
    private final String stem;

    public RepairTargets(ShareReport report, List<Finding> findings) {
        set = requireNonNull(report.set());
        this.findings = findings;
        members = findings.stream()
                .filter(finding -> set.equals(finding.status().set()) && !finding.isArchive())
                .toList();
        String name = requireNonNull(report.name());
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
                .orElse(set.mode().isSealed() || FileNames.isTreacherous(name) ? set.id() : name);
    }

    /** Puts each share that is missing, or of which some copy is not intact, under its usual name in the folders. */
    public List<Target> in(List<Path> folders) throws IOException {
        List<Path> usual = ShareFiles.targets(stem, set.shares(), folders);
        List<Wanted> wanted = new ArrayList<>();
        for (int index = 0; index < set.shares(); index++) {
            int share = index;
            List<Finding> copies = members.stream()
                    .filter(member -> member.status().index() == share)
                    .toList();
            if (copies.isEmpty()
                    || !copies.stream().allMatch(RepairTargets::isIntact)
                    || findingAt(usual.get(index)).isPresent()) {
                wanted.add(new Wanted(index, usual.get(index)));
            }
        }
        return targets(wanted);
    }

    /**
     * Puts each share back where its owner keeps it.
     *
     * @param given every source, those of other sets included
     */
    public List<Target> atHome(List<ShareInput> given) throws IOException {
        if (members.isEmpty()) {
            throw new OutputNeededException("the shares lie inside other files, which are never replaced");
        }
        Map<Path, Integer> placed = new LinkedHashMap<>();
        members.forEach(member -> placed.put(member.file(), member.status().index()));
        for (Finding finding : findings) {
            ShareSet claimed = finding.status().set();
            finding.input()
                    .usualName()
                    .filter(name -> name.stem().equals(stem) && name.shares() == set.shares())
                    .map(ShareName::index)
                    .or(() -> Optional.of(finding.status().index())
                            .filter(index -> claimed != null
                                    && claimed.id().equals(set.id())
                                    && index < set.shares()
                                    && !finding.isArchive()))
                    .ifPresent(index -> placed.putIfAbsent(finding.file(), index));
        }
        List<Wanted> wanted = new ArrayList<>();
        placed.forEach((file, index) -> wanted.add(new Wanted(index, file)));
        List<Path> names = ShareFiles.targets(stem, set.shares(), List.of(Path.of("")));
        new Homes(set, names, given, findings, placed)
                .find()
                .forEach((index, file) -> wanted.add(new Wanted(index, file)));
        wanted.sort(Comparator.comparingInt(Wanted::index));
        return targets(wanted);
    }

    private List<Target> targets(List<Wanted> wanted) throws IOException {
        Map<Path, Target> targets = new LinkedHashMap<>();
        for (Wanted share : wanted) {
            // Through a link, so that the share stays on its own disk.
            Path file = Folders.followLinks(share.file);
            Optional<Finding> old = findingAt(file);
            if (old.filter(finding -> isIntact(finding) && finding.status().index() == share.index)
                    .isPresent()) {
                continue;
            }
            Target target = new Target(
                    share.index,
                    file,
                    modelFor(file),
                    old.filter(finding -> !finding.isRefuted()).isPresent());
            Target earlier =
                    targets.putIfAbsent(Folders.realFolderOf(file).resolve(requireNonNull(file.getFileName())), target);
            if (old.filter(finding -> isIntact(finding)
                                    || finding.isArchive()
                                    || finding.status().state() == ShareStatus.State.OTHER_SET)
                            .isPresent()
                    || (earlier != null && earlier.index != share.index)) {
                throw new FileSystemException(
                        file.toString(), null, "holds a different share; move it away, or repair into another folder");
            }
        }
        return List.copyOf(targets.values());
    }

    /** A new share is like its neighbours, so that its owner can read it whoever ran the repair. */
    private Optional<Path> modelFor(Path file) throws IOException {
        if (Files.isRegularFile(file)) {
            return Optional.of(file);
        }
        for (Finding member : members) {
            if (Folders.realFolderOf(member.file()).equals(Folders.realFolderOf(file))) {
                return Optional.of(member.file());
            }
        }
        return Optional.empty();
    }

    private Optional<Finding> findingAt(Path file) throws IOException {
        for (Finding finding : findings) {
            if (finding.input().isAt(file)) {
                return Optional.of(finding);
            }
        }
        return Optional.empty();
    }

    private static boolean isIntact(Finding finding) {
        return finding.status().state() == ShareStatus.State.INTACT;
    }
}
