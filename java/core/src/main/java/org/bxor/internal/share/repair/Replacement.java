package org.bxor.internal.share.repair;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.bxor.internal.io.FileNames;
import org.bxor.internal.io.Folders;
import org.bxor.internal.share.format.Layout;
import org.bxor.internal.share.format.ShareFiles;
import org.bxor.internal.share.format.ShareHeader;
import org.bxor.internal.share.format.ShareName;
import org.bxor.internal.share.recovery.BlockCensus;

/**
 * Decides, for split, repair and join, what becomes of a file that lies where an output is to go. It is destroyed only on
 * proof that the output makes it worthless. Its name proves nothing.
 */
public final class Replacement {
    /** What becomes of the old file. */
    public enum Fate {
        /** There is none. */
        NONE,
        DESTROY,
        /** It gets another name. */
        SET_ASIDE,
        /** Another set needs it where it is, so the output is not written. */
        STAY
    }

    private Replacement() {}

    /**
     * For a share that is written again. Only a bad copy of that very share is destroyed.
     *
     * @param given the sets that were seen in any source. Those in the file's own folder count too
     */
    static Fate byRebuiltShare(Path file, ShareHeader share, long contentBytes, Set<Layout> given) {
        if (!Files.isRegularFile(file)) {
            return Fate.NONE;
        }
        try {
            Set<Layout> known = new LinkedHashSet<>(given);
            known.addAll(layoutsBeside(file));
            BlockCensus census = BlockCensus.of(
                    file,
                    Stream.concat(Stream.of(share.layout()), known.stream()).toList());
            if (census.shares().stream()
                    .map(ShareHeader::layout)
                    .anyMatch(other -> known.contains(other)
                            && !other.set().id().equals(share.layout().set().id()))) {
                return Fate.STAY;
            }
            boolean isBadCopy = census.shares().equals(Set.of(share))
                    && census.isBorneOut()
                    && !census.hasStrangers()
                    && !census.endsUnlike((int) (contentBytes % share.layout().capacity()));
            return isBadCopy || census.isBlank() ? Fate.DESTROY : Fate.SET_ASIDE;
        } catch (IOException unreadable) {
            return Fate.SET_ASIDE;
        }
    }

    /**
     * For the shares of a new split, returns the old files to set aside. The user has asked to replace the earlier split: a
     * set of which enough shares to join lie under these very names. Empty content is more often a failed pipe than a new
     * version, and so destroys nothing.
     */
    public static List<Path> setAsideBySplit(List<Path> files, long contentBytes) {
        Map<Layout, List<Path>> sets = new HashMap<>();
        for (int index = 0; index < files.size(); index++) {
            ShareHeader header = ShareFiles.headerOf(files.get(index)).orElse(null);
            if (header != null
                    && header.index() == index
                    && header.layout().set().shares() == files.size()) {
                sets.computeIfAbsent(header.layout(), _ -> new ArrayList<>()).add(files.get(index));
            }
        }
        sets.entrySet()
                .removeIf(set -> set.getValue().size() < set.getKey().set().need());
        List<Path> earlier =
                sets.size() == 1 && contentBytes > 0 ? sets.values().iterator().next() : List.of();
        return files.stream()
                .filter(file -> !earlier.contains(file) && hasContent(file))
                .toList();
    }

    /**
     * For joined content, returns whether the old file is set aside. The user has asked to replace it, unless it is a share. One
     * that has lost both its name and its header is known by its first blocks, if its sizes are those of a set that is at hand.
     */
    public static boolean isSetAsideByJoin(Path file, Layout joined) {
        if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
            return false;
        }
        try {
            BlockCensus start = BlockCensus.ofStart(file, List.of(joined));
            return (ShareFiles.mayHoldAShare(file) || !start.shares().isEmpty() || start.hasStrangers())
                    && hasContent(file);
        } catch (IOException unreadable) {
            return true;
        }
    }

    private static List<Layout> layoutsBeside(Path file) {
        try (Stream<Path> entries = Files.list(Folders.realFolderOf(file))) {
            return entries.filter(other -> ShareName.of(other).isPresent()
                            && !FileNames.of(other).equals(FileNames.of(file)))
                    .flatMap(other -> ShareFiles.headerOf(other).stream())
                    .map(ShareHeader::layout)
                    .toList();
        } catch (IOException | UncheckedIOException cannotBeListed) {
            return List.of();
        }
    }

    private static boolean hasContent(Path file) {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (InputStream input = Files.newInputStream(file)) {
            byte[] zeros = new byte[64 << 10];
            for (byte[] read = input.readNBytes(zeros.length); read.length > 0; read = input.readNBytes(zeros.length)) {
                if (!Arrays.equals(read, 0, read.length, zeros, 0, read.length)) {
                    return true;
                }
            }
            return false;
        } catch (IOException unreadable) {
            return true;
        }
    }

    /** What the user is told. */
    public static String notice(Path file, Path keptAs) {
        return file + " held something that may still be needed, which is kept as " + keptAs;
    }
}
