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
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bxor.internal.io.FileNames;
import org.bxor.internal.io.PendingFiles;

/** How shares are named and found on disk. */
public final class ShareFiles {
    /** Ends the name of a share that a repair has replaced without being able to prove it worthless. */
    public static final String SET_ASIDE = ".set-aside";
    /** A file with no more than this before its header is still taken for a share, and not for an archive of one. */
    public static final int MAX_STRAY_BYTES = 256;

    private static final int MAX_NAME_BYTES = 255;

    private ShareFiles() {}

    public static List<Path> targets(String name, int shares, List<Path> folders) throws IOException {
        if (folders.size() != 1 && folders.size() != shares) {
            throw new IllegalArgumentException("give one folder for all shares or one for each of the %d, not %d"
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

    private static boolean looksLikeShare(Path file) {
        String name = FileNames.of(file);
        if (name.endsWith(PendingFiles.SUFFIX) || name.endsWith(SET_ASIDE)) {
            return false;
        }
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
