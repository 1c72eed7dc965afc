package org.bxor.internal.io;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.bxor.IfExists;
import org.jspecify.annotations.Nullable;

/**
 * Output files that appear under their names only when all are complete and synced. Until then each is a hidden file
 * beside its target, which closing removes.
 */
public final class PendingFiles implements Closeable {
    public static final String SUFFIX = ".partial";

    private static final String PREFIX = ".bxor-";

    private final IfExists ifExists;
    private final List<Pending> files = new ArrayList<>();
    private final Set<Path> changedFolders = new LinkedHashSet<>();
    private final Map<Path, Path> keptAs = new HashMap<>();

    public PendingFiles(IfExists ifExists) {
        this.ifExists = requireNonNull(ifExists);
    }

    /** Starts a file that only its owner can read, and makes its folder if need be. */
    public WritableByteChannel add(Path target) throws IOException {
        WritableByteChannel channel = add(target, Ownership.ownerOnly(target.getFileSystem()));
        try {
            Ownership.dropInherited(files.getLast().hidden);
        } catch (IOException e) {
            throw named(target, e);
        }
        return channel;
    }

    /** Starts a file with the owner and the permissions of another. Folders that are made for it get that owner too. */
    public WritableByteChannel addLike(Path target, Path model) throws IOException {
        List<Path> made = Folders.missing(folderOf(target));
        WritableByteChannel channel = add(target);
        try {
            Ownership.copy(model, files.getLast().hidden);
            for (Path folder : made) {
                Ownership.copyOwner(model, folder);
            }
        } catch (IOException e) {
            throw named(target, e);
        }
        return channel;
    }

    private static Path folderOf(Path target) {
        return Objects.requireNonNullElse(target.toAbsolutePath().getParent(), target);
    }

    /** Keeps the file that is now at a target, under a name that is free. */
    public void keepOld(Path target, Path name) {
        keptAs.put(target, name);
    }

    /** Starts a file with the usual permissions. */
    public WritableByteChannel addShared(Path target) throws IOException {
        return add(target, new FileAttribute<?>[0]);
    }

    private WritableByteChannel add(Path target, FileAttribute<?>... attributes) throws IOException {
        Path folder = folderOf(target);
        changedFolders.addAll(Folders.create(folder));
        checkTarget(target);
        for (Pending other : files) {
            if (Objects.equals(other.target.getFileName(), target.getFileName())
                    && Files.isSameFile(requireNonNull(other.hidden.getParent()), folder)) {
                throw new IllegalArgumentException("two outputs cannot both be " + target);
            }
        }
        Path hidden = hiddenBeside(target);
        try {
            files.add(new Pending(
                    target,
                    hidden,
                    FileChannel.open(
                            hidden, Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE), attributes)));
        } catch (IOException e) {
            throw named(target, e);
        }
        return files.getLast();
    }

    private void checkTarget(Path target) throws IOException {
        checkTarget(target, ifExists);
    }

    /** Throws if what is at a target may not be replaced. */
    public static void checkTarget(Path target, IfExists ifExists) throws IOException {
        try {
            Files.readAttributes(target, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS);
        } catch (NoSuchFileException free) {
            return;
        }
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            throw new FileSystemException(target.toString(), null, "is not a regular file, so it is never replaced");
        }
        if (ifExists == IfExists.FAIL) {
            throw new FileAlreadyExistsException(target.toString());
        }
    }

    /** Whether a file is one that an output leaves if its process is killed. */
    public static boolean isLeftOver(Path file) {
        return FileNames.of(file).startsWith(PREFIX) && FileNames.of(file).endsWith(SUFFIX);
    }

    /** Gives every file its name. If one cannot have it, the others are taken back. */
    public void commit() throws IOException {
        for (Pending file : files) {
            file.sync();
        }
        PublishLock.run(this::publishAll);
    }

    private void publishAll() throws IOException {
        Deque<Closeable> undo = new ArrayDeque<>();
        List<Path> backups = new ArrayList<>();
        try {
            for (Pending file : files) {
                checkTarget(file.target);
                try {
                    publish(file, backups, undo);
                } catch (FileAlreadyExistsException e) {
                    throw new FileAlreadyExistsException(
                            keptAs.getOrDefault(file.target, file.target).toString());
                } catch (IOException e) {
                    throw named(file.target, e);
                }
            }
        } catch (IOException e) {
            // A backup stays wherever it cannot be put back.
            throw requireNonNull(runAll(undo, e));
        }
        for (Pending file : files) {
            Files.deleteIfExists(file.hidden);
        }
        // The old files go only once the new names are sure to last.
        for (Path folder : changedFolders) {
            Folders.sync(folder);
        }
        for (Path backup : backups) {
            Files.deleteIfExists(backup);
        }
    }

    private void publish(Pending file, List<Path> backups, Deque<Closeable> undo) throws IOException {
        if (ifExists == IfExists.FAIL || !Files.exists(file.target, LinkOption.NOFOLLOW_LINKS)) {
            // A link, unlike a rename, fails if someone has made the target in the meantime.
            if (!tryLink(file.target, file.hidden)) {
                Files.move(file.hidden, file.target);
            }
            undo.push(() -> Files.deleteIfExists(file.target));
            return;
        }
        // A single rename is atomic by itself. Several need a way back, even where there are no hard links.
        Path kept = keptAs.get(file.target);
        if (files.size() > 1 || kept != null) {
            Path backup = kept != null ? kept : hiddenBeside(file.target);
            if (!tryLink(backup, file.target)) {
                Files.move(file.target, backup);
            }
            if (kept == null) {
                backups.add(backup);
            }
            undo.push(() -> {
                Files.move(backup, file.target, StandardCopyOption.ATOMIC_MOVE);
                Files.deleteIfExists(backup);
            });
        }
        Files.move(file.hidden, file.target, StandardCopyOption.ATOMIC_MOVE);
    }

    /** Runs every step, so that one failing disk does not leave the others untidy, and returns the first failure. */
    private static @Nullable IOException runAll(Iterable<Closeable> steps, @Nullable IOException earlier) {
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

    private static Path hiddenBeside(Path target) {
        return target.toAbsolutePath()
                .resolveSibling(PREFIX
                        + HexFormat.of().toHexDigits(ThreadLocalRandom.current().nextLong())
                        + SUFFIX);
    }

    private static IOException named(Path target, IOException cause) {
        IOException named =
                new FileSystemException(target.toString(), null, "cannot be written: " + IoErrors.of(cause));
        named.initCause(cause);
        return named;
    }

    @Override
    public void close() throws IOException {
        IOException failure = runAll(
                files.stream()
                        .flatMap(file -> Stream.<Closeable>of(file, () -> Files.deleteIfExists(file.hidden)))
                        .toList(),
                null);
        if (failure != null) {
            throw failure;
        }
    }

    private record Pending(Path target, Path hidden, FileChannel channel) implements WritableByteChannel {
        @Override
        public int write(ByteBuffer bytes) throws IOException {
            try {
                return channel.write(bytes);
            } catch (IOException e) {
                throw named(target, e);
            }
        }

        void sync() throws IOException {
            try (channel) {
                channel.force(true);
            } catch (IOException e) {
                throw named(target, e);
            }
        }

        @Override
        public boolean isOpen() {
            return channel.isOpen();
        }

        @Override
        public void close() throws IOException {
            channel.close();
        }
    }
}
