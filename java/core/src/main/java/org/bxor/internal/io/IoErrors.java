package org.bxor.internal.io;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Puts an I/O failure into words. Several of the JDK's exceptions give only a path. */
public final class IoErrors {
    private IoErrors() {}

    /** The cause, without the file's name. */
    public static String of(IOException failure) {
        if (failure instanceof FileSystemException e && e.getReason() != null) {
            return e.getReason();
        } else if (failure instanceof NoSuchFileException e) {
            return whyNotFound(e.getFile());
        } else if (failure instanceof AccessDeniedException) {
            return "permission denied";
        } else if (failure instanceof FileAlreadyExistsException) {
            return "already exists";
        } else if (failure instanceof NotDirectoryException) {
            return "is not a folder";
        } else if (failure instanceof ClosedByInterruptException) {
            return "interrupted";
        }
        return Objects.requireNonNullElse(
                failure.getMessage(), failure.getClass().getSimpleName());
    }

    /** The system says the same of a link that leads nowhere, and of a name that Java has garbled. Both exist. */
    private static String whyNotFound(@Nullable String file) {
        try {
            Path path = Path.of(Objects.requireNonNullElse(file, "")).toAbsolutePath();
            for (Path at = path; at != null && !Files.exists(at); at = at.getParent()) {
                if (Files.isSymbolicLink(at)) {
                    return (at.equals(path) ? "is" : "lies under " + at + ", which is") + " a link to "
                            + Files.readSymbolicLink(at) + ", where there is nothing";
                }
                if (FileNames.hasUndecodableBytes(FileNames.of(at))) {
                    return FileNames.whyUnreachable();
                }
            }
            return "no such file or folder";
        } catch (InvalidPathException e) {
            return FileNames.whyUnreachable();
        } catch (IOException goneMeanwhile) {
            return "no such file or folder";
        }
    }

    /** The cause, after the file's name where there is one. */
    public static String withFile(IOException failure) {
        return failure instanceof FileSystemException e && e.getFile() != null
                ? e.getFile() + ": " + of(e)
                : of(failure);
    }

    static IOException unwritable(Path target, IOException cause) {
        IOException named = new FileSystemException(target.toString(), null, "cannot be written: " + of(cause));
        named.initCause(cause);
        return named;
    }

    /** Runs every step, so that one failing disk does not leave the others untidy, and returns the first failure. */
    static @Nullable IOException runAll(Iterable<Closeable> steps, @Nullable IOException earlier) {
        IOException first = earlier;
        for (Closeable step : steps) {
            try {
                step.close();
            } catch (IOException e) {
                if (first == null) {
                    first = e;
                } else {
                    first.addSuppressed(e);
                }
            }
        }
        return first;
    }
}
