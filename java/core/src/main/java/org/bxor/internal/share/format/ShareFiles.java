package org.bxor.internal.share.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bxor.internal.io.FileNames;
import org.bxor.internal.io.PendingFiles;
import org.bxor.internal.io.SetAside;

/** How shares are named and found on disk. */
public final class ShareFiles {
    /** A file with no more than this before its header is still taken for a share, and not for an archive of one. */
    public static final int MAX_STRAY_BYTES = 256;

    private ShareFiles() {}

    public static List<Path> targets(String name, int shares, List<Path> folders) throws IOException {
        if (folders.size() != 1 && folders.size() != shares) {
            throw new IllegalArgumentException(
                    "give one folder for all shares or one for each of the %d, not %d; a folder may be repeated"
                            .formatted(shares, folders.size()));
        }
        String stem = shortened(FileNames.harmless(name), suffixBytes(shares));
        List<Path> files = new ArrayList<>();
        for (int index = 0; index < shares; index++) {
            Path folder = folders.get(index % folders.size());
            files.add(FileNames.resolve(folder, new ShareName(stem, index, shares).toString()));
        }
        return files;
    }

    /** Whether a name can stand unchanged in the names of its shares. */
    public static boolean isUsableStem(String name, int shares) {
        return shortened(FileNames.harmless(name), suffixBytes(shares)).equals(name);
    }

    /** A stem that no other name gets, however it had to be changed. The shares hold the name whole. */
    public static String taggedStem(String name) {
        String tag = "~" + FileNames.tag(name);
        return shortened(FileNames.harmless(name), tag.length() + suffixBytes(Layout.MAX_SHARES)) + tag;
    }

    private static int suffixBytes(int shares) {
        return new ShareName("", shares - 1, shares).toString().length();
    }

    private static String shortened(String name, int suffixBytes) {
        String stem = name;
        while (stem.getBytes(UTF_8).length + suffixBytes > FileNames.MAX_BYTES) {
            stem = stem.substring(0, stem.offsetByCodePoints(stem.length(), -1));
        }
        return stem;
    }

    /** The entries of a folder that are named like shares or start like them. */
    public static List<Path> in(Path folder) throws IOException {
        try (Stream<Path> entries = Files.list(folder)) {
            List<Path> files =
                    entries.filter(ShareFiles::looksLikeShare).sorted().toList();
            if (files.isEmpty()) {
                throw new FileSystemException(folder.toString(), null, "holds no shares");
            }
            return files;
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        }
    }

    /** The header at the very start of a regular file, if it has a sound one. */
    public static Optional<ShareHeader> headerOf(Path file) {
        if (!Files.isRegularFile(file) || PendingFiles.isLock(file)) {
            return Optional.empty();
        }
        try (InputStream input = Files.newInputStream(file)) {
            return ShareHeader.tryParse(input.readNBytes(ShareHeader.BYTES));
        } catch (IOException none) {
            return Optional.empty();
        }
    }

    /** Whether a file is named like a share or starts like one, even if it is hidden or was set aside. */
    public static boolean mayHoldAShare(Path file) {
        return SetAside.isNamedSo(file) || isNamedOrStartsLikeAShare(file);
    }

    private static boolean looksLikeShare(Path file) {
        return !PendingFiles.isUnfinished(file)
                && !PendingFiles.isLock(file)
                && !SetAside.isNamedSo(file)
                && isNamedOrStartsLikeAShare(file);
    }

    private static boolean isNamedOrStartsLikeAShare(Path file) {
        String name = FileNames.of(file);
        // On other systems' disks, macOS keeps each file's attributes in a second one with this prefix.
        boolean isNamedSo = name.endsWith(ShareName.SUFFIX) && !name.startsWith("._");
        if (!Files.isRegularFile(file)) {
            return isNamedSo && (!Files.exists(file) || ShareName.of(file).isPresent());
        }
        try (InputStream input = Files.newInputStream(file)) {
            byte[] start = input.readNBytes(MAX_STRAY_BYTES + ShareHeader.BYTES);
            return isNamedSo
                    || ShareHeader.hasMagic(start, start.length)
                    || IntStream.range(0, start.length)
                            .anyMatch(at -> ShareHeader.holdsItsChecksum(
                                    Arrays.copyOfRange(start, at, at + ShareHeader.BYTES)));
        } catch (IOException unreadable) {
            return isNamedSo;
        }
    }
}
