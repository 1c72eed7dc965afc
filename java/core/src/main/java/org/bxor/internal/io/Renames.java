package org.bxor.internal.io;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.bxor.IfExists;

/** Gives some hidden files their names: all of them, or none. The caller holds the locks of those names, where there are any. */
final class Renames {
    private final IfExists ifExists;
    private final Deque<Closeable> undo = new ArrayDeque<>();
    private final List<Path> backups = new ArrayList<>();
    private final Map<Path, Path> formerNames = new LinkedHashMap<>();
    private final Map<Path, Object> identities = new HashMap<>();

    Renames(IfExists ifExists) {
        this.ifExists = ifExists;
    }

    /** The name that each file had, by the name under which it has been set aside. */
    Map<Path, Path> formerNames() {
        return formerNames;
    }

    /**
     * Renames the files.
     *
     * @param keep the targets whose old files are set aside
     */
    void run(List<HiddenFile> files, Collection<Path> keep) throws IOException {
        try {
            for (HiddenFile file : files) {
                PendingFiles.checkTarget(file.target(), ifExists);
                rename(file, keep.contains(file.target()), files.size() > 1);
            }
        } catch (IOException e) {
            // A backup stays wherever it cannot be put back.
            throw requireNonNull(IoErrors.runAll(undo, e));
        }
    }

    private void rename(HiddenFile file, boolean keepsOld, boolean needsWayBack) throws IOException {
        Path target = file.target();
        try {
            identities.put(target, identityOf(file.path()));
            StopGate.noteRenames();
            if (ifExists == IfExists.FAIL) {
                takeFreeName(file);
            } else if (keepsOld) {
                setAsideAndTake(file);
            } else if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
                replace(file, needsWayBack);
            } else {
                takeFreeName(file);
            }
        } catch (FileAlreadyExistsException e) {
            throw new FileAlreadyExistsException(target.toString());
        } catch (IOException e) {
            throw IoErrors.unwritable(target, e);
        }
    }

    /** A link, unlike a rename, fails if someone has made the target in the meantime. */
    private void takeFreeName(HiddenFile file) throws IOException {
        if (!tryLink(file.target(), file.path())) {
            Files.move(file.path(), file.target());
        }
        undo.push(() -> {
            if (isOurs(file.target())) {
                Files.delete(file.target());
            }
        });
    }

    /** No step of this destroys a file, even if another writer comes between two of them. */
    private void setAsideAndTake(HiddenFile file) throws IOException {
        while (true) {
            try {
                if (Files.exists(file.target(), LinkOption.NOFOLLOW_LINKS)) {
                    setAside(file.target());
                }
                takeFreeName(file);
                return;
            } catch (FileAlreadyExistsException takenMeanwhile) {
                // The next round sets that file aside too.
            }
        }
    }

    private void setAside(Path target) throws IOException {
        Path keptAs = Files.createFile(SetAside.freeName(target));
        try {
            Files.move(target, keptAs, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            Files.delete(keptAs);
            if (e instanceof NoSuchFileException) {
                return;
            }
            throw e;
        }
        formerNames.put(keptAs, target);
        undo.push(() -> {
            Files.move(keptAs, target);
            formerNames.remove(keptAs);
        });
    }

    /** A single rename is atomic by itself. Several need a way back, even where there are no hard links. */
    private void replace(HiddenFile file, boolean needsWayBack) throws IOException {
        if (needsWayBack) {
            Path backup = HiddenFile.nameBeside(file.target());
            if (!tryLink(backup, file.target())) {
                Files.move(file.target(), backup);
            }
            backups.add(backup);
            undo.push(() -> {
                moveOver(backup, file.target());
                Files.deleteIfExists(backup);
            });
        }
        moveOver(file.path(), file.target());
    }

    /** Windows refuses to rename over a file that a reader has open, but lets that file itself be renamed. */
    private static void moveOver(Path file, Path target) throws IOException {
        try {
            Files.move(file, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (AccessDeniedException perhapsOpen) {
            if (File.separatorChar == '/' || !Files.isWritable(target)) {
                throw perhapsOpen;
            }
            Path displaced = Files.move(target, HiddenFile.nameBeside(target));
            try {
                Files.move(file, target);
            } catch (IOException e) {
                Files.move(displaced, target);
                throw e;
            }
            Files.delete(displaced);
        }
    }

    /** Throws if a writer that no lock kept out has already displaced one of the new files. */
    void checkStillOurs(Collection<Path> unlocked) throws IOException {
        for (Path target : unlocked) {
            if (identities.containsKey(target) && !isOurs(target)) {
                throw new FileSystemException(
                        target.toString(),
                        null,
                        "was written by another command at the same time, on a disk that has no locks; run this one again");
            }
        }
    }

    /** Call it only once the new names are sure to last. */
    void deleteBackups() throws IOException {
        for (Path backup : backups) {
            Files.deleteIfExists(backup);
        }
    }

    private boolean isOurs(Path target) throws IOException {
        try {
            return Objects.equals(identities.get(target), identityOf(target));
        } catch (NoSuchFileException gone) {
            return false;
        }
    }

    /** Some disks number a file by its name, so the number would not last through a rename. */
    private static Object identityOf(Path file) throws IOException {
        BasicFileAttributes attributes =
                Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
        return List.of(attributes.size(), FileState.startOf(file));
    }

    private static boolean tryLink(Path link, Path existing) throws IOException {
        try {
            Files.createLink(link, existing);
            return true;
        } catch (FileAlreadyExistsException e) {
            throw e;
        } catch (FileSystemException | UnsupportedOperationException noHardLinksHere) {
            return false;
        }
    }
}
