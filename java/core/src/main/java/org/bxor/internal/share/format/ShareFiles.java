package org.bxor.internal.share.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bxor.internal.io.FileNames;
import org.bxor.internal.io.PendingFiles;

/** How shares are named and found on disk. */
public final class ShareFiles {
    /** Ends the name of a file that had to make way for an output, and could not be proven worthless. */
    private static final String SET_ASIDE = ".set-aside";
    /** A file with no more than this before its header is still taken for a share, and not for an archive of one. */
    public static final int MAX_STRAY_BYTES = 256;

    private static final int MAX_NAME_BYTES = 255;

    private ShareFiles() {}

    public static List<Path> targets(String name, int shares, List<Path> folders) throws IOException {
        if (folders.size() != 1 && folders.size() != shares) {
            throw new IllegalArgumentException(
                    "give one folder for all shares or one for each of the %d, not %d; a folder may be repeated"
                            .formatted(shares, folders.size()));
        }
        String stem = FileNames.harmless(name);
        // A long name is cut to leave room for the suffix. The shares hold it whole.
        while (new ShareName(stem, shares - 1, shares).toString().getBytes(UTF_8).length > MAX_NAME_BYTES) {
            stem = stem.substring(0, stem.offsetByCodePoints(stem.length(), -1));
        }
        List<Path> files = new ArrayList<>();
        for (int index = 0; index < shares; index++) {
            Path folder = folders.get(index % folders.size());
            files.add(FileNames.resolve(folder, new ShareName(stem, index, shares).toString()));
        }
        return files;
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
        if (!Files.isRegularFile(file)) {
            return Optional.empty();
        }
        try (InputStream input = Files.newInputStream(file)) {
            byte[] start = input.readNBytes(ShareHeader.BYTES);
            return Optional.of(ShareHeader.parse(start, start.length));
        } catch (IOException none) {
            return Optional.empty();
        }
    }

    /** A free name beside a file, under which it can be set aside. */
    public static Path setAsideName(Path file) {
        String name = FileNames.of(file);
        // A long name loses its start, since the names of a set differ at their ends.
        while (name.getBytes(UTF_8).length > MAX_NAME_BYTES - SET_ASIDE.length() - 8) {
            name = "_" + name.substring(name.offsetByCodePoints(0, 2));
        }
        String stem = name;
        return IntStream.iterate(1, count -> count + 1)
                .mapToObj(count -> file.resolveSibling(stem + (count == 1 ? "" : "." + count) + SET_ASIDE))
                .filter(free -> !Files.exists(free, LinkOption.NOFOLLOW_LINKS))
                .findFirst()
                .orElseThrow();
    }

    /** Whether a file is named like a share or starts like one, even if it is hidden or was set aside. */
    public static boolean mayHoldAShare(Path file) {
        return FileNames.of(file).endsWith(SET_ASIDE) || isNamedOrStartsLikeAShare(file);
    }

    private static boolean looksLikeShare(Path file) {
        String name = FileNames.of(file);
        return !name.endsWith(PendingFiles.SUFFIX) && !name.endsWith(SET_ASIDE) && isNamedOrStartsLikeAShare(file);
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
