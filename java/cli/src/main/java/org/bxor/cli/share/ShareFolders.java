package org.bxor.cli.share;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.bxor.cli.terminal.Terminal;
import org.bxor.internal.io.FileNames;
import org.bxor.internal.io.Folders;
import org.bxor.internal.share.format.ShareName;
import org.bxor.share.RepairReport;
import org.bxor.share.ShareSet;
import org.bxor.share.ShareStatus;

/** Warns of what lies beside the shares that a command has written. */
final class ShareFolders {
    private ShareFolders() {}

    /** A split into another number of shares has other file names, so it replaces none of the old ones. */
    static void warnOfOlderSplit(Terminal terminal, List<Path> written) {
        ShareName ours = ShareName.of(written.get(0)).orElseThrow();
        written.stream()
                .map(file -> file.resolveSibling(""))
                .distinct()
                .flatMap(folder -> LeftoverFiles.entriesOf(folder).stream())
                .filter(file -> ShareName.of(file)
                        .filter(name -> name.stem().equals(ours.stem()) && name.shares() != ours.shares())
                        .isPresent())
                .findFirst()
                .ifPresent(file -> terminal.warn("shares of an earlier split remain, such as " + file
                        + "; remove them, or join cannot tell which are meant"));
    }

    /** Shares that were kept apart must not quietly come together, even in a folder that was asked for. */
    static void warnOfGathering(Terminal terminal, RepairReport repair, boolean isDryRun) throws IOException {
        ShareSet set = Objects.requireNonNull(repair.found().set());
        Map<Path, Set<Integer>> held = new HashMap<>();
        for (ShareStatus share : repair.found().shares()) {
            if (set.equals(share.set()) && !FileNames.hasUndecodableBytes(share.label())) {
                held.computeIfAbsent(Folders.realFolderOf(Path.of(share.label())), unused -> new HashSet<>())
                        .add(share.index());
            }
        }
        boolean wereApart = held.size() > 1;
        for (RepairReport.Write write : repair.writes()) {
            Path file = write.file();
            Set<Integer> indexes = held.computeIfAbsent(Folders.realFolderOf(file), unused -> new HashSet<>());
            if (indexes.add(write.index()) && wereApart && indexes.size() == set.need()) {
                terminal.warn(Folders.realFolderOf(file) + (isDryRun ? " would hold" : " now holds")
                        + " enough shares to bring the file back; move the new ones elsewhere");
            }
        }
    }
}
