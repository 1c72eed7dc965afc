package org.bxor.internal.io;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Makes folders and their entries last through a power cut, and finds where links lead. */
public final class Folders {
    private static final int MAX_LINKS = 40;

    private Folders() {}

    /** The folder in which a name stands, as an absolute path. */
    static Path of(Path file) {
        return Objects.requireNonNullElse(file.toAbsolutePath().getParent(), file);
    }

    /** Makes a folder if need be, and returns those that must be synced for a new file in it to last. */
    static List<Path> create(Path folder) throws IOException {
        List<Path> changed = new ArrayList<>(List.of(folder));
        for (Path at : missing(folder)) {
            if (FileNames.hasUndecodableBytes(FileNames.of(at))) {
                throw new FileSystemException(at.toString(), null, FileNames.whyUnreachable());
            }
            changed.add(requireNonNull(at.getParent()));
        }
        try {
            Files.createDirectories(folder);
        } catch (FileAlreadyExistsException e) {
            throw Files.exists(Path.of(e.getFile()))
                    ? new NotDirectoryException(e.getFile())
                    : new NoSuchFileException(e.getFile());
        }
        return changed;
    }

    /** A folder and its parents, as far as they do not exist. */
    static List<Path> missing(Path folder) {
        List<Path> missing = new ArrayList<>();
        for (Path at = folder; at.getParent() != null && !Files.exists(at); at = at.getParent()) {
            missing.add(at);
        }
        return missing;
    }

    /** Passes over a folder that cannot be synced at all, as on Windows and some mounts, or that may not be read. */
    static void sync(Path folder) throws IOException {
        if (!folder.getFileSystem().equals(FileSystems.getDefault())) {
            return;
        }
        try (FileChannel channel = FileChannel.open(folder)) {
            channel.force(true);
        } catch (ClosedByInterruptException tooLateToStop) {
            Thread.interrupted();
            try {
                sync(folder);
            } finally {
                Thread.currentThread().interrupt();
            }
        } catch (AccessDeniedException cannotBeOpened) {
            // Nothing more can be done for it.
        } catch (IOException e) {
            if (!isUnsupported(e)) {
                throw new FileSystemException(
                        folder.toString(),
                        null,
                        "was written to, but cannot be synced, so a power cut may undo that: " + IoErrors.of(e));
            }
        }
    }

    /** Java gives only the system's words for an error, in the user's language. A device shows those for EINVAL. */
    private static boolean isUnsupported(IOException failure) {
        try (FileChannel device = FileChannel.open(Path.of("/dev/null"))) {
            device.force(true);
        } catch (IOException unsupported) {
            if (Objects.equals(unsupported.getMessage(), failure.getMessage())) {
                return true;
            }
        }
        return String.valueOf(failure.getMessage()).matches("Invalid argument|.*not (supported|implemented)");
    }

    /** Where a link leads, even if nothing is there. Any other path stays as it is. */
    public static Path followLinks(Path path) throws IOException {
        List<Path> chain = linkChain(path);
        return chain.get(chain.size() - 1);
    }

    /** A path, and each one to which it leads. */
    static List<Path> linkChain(Path path) throws IOException {
        List<Path> chain = new ArrayList<>(List.of(path));
        for (Path at = path; Files.isSymbolicLink(at); chain.add(at)) {
            if (chain.size() > MAX_LINKS) {
                throw new FileSystemException(path.toString(), null, "is a symbolic link that leads back to itself");
            }
            at = at.resolveSibling(Files.readSymbolicLink(at));
        }
        return chain;
    }

    /** The one name of the folder in which a file lies, or would lie. */
    public static Path realFolderOf(Path file) throws IOException {
        Path folder = followLinks(file).toAbsolutePath().resolveSibling("");
        return Files.exists(folder) ? folder.toRealPath() : followLinks(folder).normalize();
    }
}
