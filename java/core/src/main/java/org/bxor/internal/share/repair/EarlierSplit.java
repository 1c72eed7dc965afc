package org.bxor.internal.share.repair;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bxor.internal.share.format.Layout;
import org.bxor.internal.share.format.ShareFiles;
import org.bxor.internal.share.format.ShareHeader;

/** Finds the files for a new split, and what it replaces there. Only the name that is stored in a set says whose it is. */
public final class EarlierSplit {
    /** Decodes the stored name of a set, if enough of it is sound. */
    public interface NameReader {
        Optional<String> read(List<Path> shares) throws IOException;
    }

    /** Enough shares of one set to join it. */
    private record Found(List<Path> shares, Optional<String> name) {}

    private final String name;
    private final NameReader reader;

    /** @param name the name of the new content, as a share gives it back */
    public EarlierSplit(String name, NameReader reader) {
        this.name = name;
        this.reader = reader;
    }

    /**
     * Returns the files of the new shares. They carry a tag if the name had to be changed, or if another file's shares lie under
     * it. An earlier split of this file keeps the names that it has.
     */
    public List<Path> chooseFiles(int shares, List<Path> folders) throws IOException {
        List<Path> untagged = ShareFiles.targets(name, shares, folders);
        List<Path> tagged = ShareFiles.targets(ShareFiles.taggedStem(name), shares, folders);
        List<Found> there = setsAt(untagged);
        if (!there.isEmpty() && there.stream().allMatch(this::isOurs)) {
            return untagged;
        }
        boolean isFree = ShareFiles.isUsableStem(name, shares) && there.stream().noneMatch(this::isForeign);
        if (isFree && setsAt(tagged).stream().noneMatch(this::isOurs)) {
            return untagged;
        }
        checkNoneIsForeign(setsAt(tagged));
        return tagged;
    }

    /**
     * Returns the old files to set aside. The user has asked to replace the earlier split: a set of this name, of which enough shares
     * to join lie in their places. Empty content is more often a failed pipe than a new version, and so destroys nothing.
     */
    public List<Path> toSetAside(List<Path> files, long contentBytes) throws IOException {
        List<Found> sets = setsAt(files);
        checkNoneIsForeign(sets);
        boolean replaces = sets.size() == 1 && isOurs(sets.get(0)) && contentBytes > 0;
        return files.stream()
                .filter(file -> !(replaces
                                && isInPlace(file, files)
                                && sets.get(0).shares.contains(file))
                        && Replacement.hasContent(file))
                .toList();
    }

    private static boolean isInPlace(Path file, List<Path> files) {
        return ShareFiles.headerOf(file)
                .filter(header -> header.index() == files.indexOf(file)
                        && header.layout().set().shares() == files.size())
                .isPresent();
    }

    private boolean isOurs(Found set) {
        return set.name.equals(Optional.of(name));
    }

    private boolean isForeign(Found set) {
        return set.name.isPresent() && !isOurs(set);
    }

    private void checkNoneIsForeign(List<Found> sets) throws IOException {
        for (Found set : sets) {
            if (isForeign(set)) {
                throw new FileSystemException(
                        set.shares.get(0).toString(),
                        null,
                        "is a share of a file with another name, so nothing was changed; move that set, or write elsewhere");
            }
        }
    }

    private List<Found> setsAt(List<Path> files) throws IOException {
        Map<Layout, List<Path>> byLayout = new LinkedHashMap<>();
        for (Path file : files) {
            ShareFiles.headerOf(file)
                    .map(ShareHeader::layout)
                    .ifPresent(layout -> byLayout.computeIfAbsent(layout, key -> new ArrayList<>())
                            .add(file));
        }
        List<Found> sets = new ArrayList<>();
        for (Map.Entry<Layout, List<Path>> set : byLayout.entrySet()) {
            if (set.getValue().size() >= set.getKey().set().need()) {
                sets.add(new Found(set.getValue(), reader.read(set.getValue())));
            }
        }
        return sets;
    }
}
