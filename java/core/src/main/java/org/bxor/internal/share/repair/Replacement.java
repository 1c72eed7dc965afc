package org.bxor.internal.share.repair;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.bxor.internal.io.BlockingIo;
import org.bxor.internal.io.FileNames;
import org.bxor.internal.io.Folders;
import org.bxor.internal.share.format.Block;
import org.bxor.internal.share.format.Layout;
import org.bxor.internal.share.format.ShareFiles;
import org.bxor.internal.share.format.ShareHeader;
import org.bxor.internal.share.format.ShareName;
import org.bxor.internal.share.recovery.BlockOwners;

/**
 * Decides, for repair and join, what becomes of a file that lies where an output is to go. It is destroyed only on
 * proof that the output makes it worthless. Its name proves nothing.
 */
public final class Replacement {
    /** What becomes of the old file. */
    public enum Fate {
        /** There is none. */
        NONE,
        DESTROY,
        /** It is a bad copy of the share, but its end may be another file's last block, which no checksum would show. */
        DESTROY_IF_IT_ENDS_ALIKE,
        /** It gets another name, unless the share starts with the whole of it. */
        SET_ASIDE,
        /** Another set needs it where it is, so the output is not written. */
        STAY;

        /** Whether only a comparison with the rebuilt share can settle it. */
        public boolean dependsOnContent() {
            return this == DESTROY_IF_IT_ENDS_ALIKE || this == SET_ASIDE;
        }
    }

    private static final int START_BYTES = 1 << 20;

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
            BlockOwners owners = BlockOwners.of(
                    file,
                    Stream.concat(Stream.of(share.layout()), known.stream()).toList(),
                    Long.MAX_VALUE);
            if (owners.shares().stream()
                    .map(ShareHeader::layout)
                    .anyMatch(other -> known.contains(other)
                            && !other.set().id().equals(share.layout().set().id()))) {
                return Fate.STAY;
            }
            if (!owners.shares().equals(Set.of(share)) || owners.hasForeignBlocks()) {
                return hasContent(file) ? Fate.SET_ASIDE : Fate.DESTROY;
            }
            return hasOwnLastField(file, share.layout(), contentBytes) ? Fate.DESTROY : Fate.DESTROY_IF_IT_ENDS_ALIKE;
        } catch (IOException unreadable) {
            return Fate.SET_ASIDE;
        }
    }

    /** Whether a file has the share's size, and no other content's length where the last block starts. */
    private static boolean hasOwnLastField(Path file, Layout layout, long contentBytes) throws IOException {
        Block last = new Block(1 + contentBytes / layout.capacity(), (int) (contentBytes % layout.capacity()), true);
        try (FileChannel channel = FileChannel.open(file)) {
            if (channel.size() != layout.shareBytes(last)) {
                return false;
            }
            ByteBuffer field = ByteBuffer.allocate(Integer.BYTES);
            BlockingIo.fill(channel.position(channel.size() - last.frameBytes(layout)), field);
            Block stated = Block.ofField(last.position(), field.getInt(0));
            return stated.equals(last)
                    || !stated.last()
                    || !stated.isPossibleIn(layout)
                    || stated.frameBytes(layout) != last.frameBytes(layout);
        }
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
            BlockOwners start = BlockOwners.of(file, List.of(joined), START_BYTES);
            return (ShareFiles.mayHoldAShare(file) || !start.shares().isEmpty() || start.hasForeignBlocks())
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

    /** Whether a file holds anything but zeros. */
    static boolean hasContent(Path file) {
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
}
