package org.bxor.internal.io;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.nio.file.attribute.UserPrincipal;
import java.util.HashSet;
import java.util.Set;

/** Who owns a file, and who may use it. */
final class Ownership {
    private static final Set<PosixFilePermission> OF_GROUP = PosixFilePermissions.fromString("---rwx---");

    private Ownership() {}

    /** Gives a new file the owner, group and mode of another, as far as the system allows. */
    static void copy(Path from, Path to) throws IOException {
        PosixFileAttributeView view =
                Files.getFileAttributeView(to, PosixFileAttributeView.class, LinkOption.NOFOLLOW_LINKS);
        if (view == null
                || Files.getFileAttributeView(from, PosixFileAttributeView.class) == null
                || !Files.isRegularFile(from)) {
            return;
        }
        PosixFileAttributes wanted = Files.readAttributes(from, PosixFileAttributes.class);
        Set<PosixFilePermission> mode = new HashSet<>(wanted.permissions());
        if (!isAllowed(() -> view.setGroup(wanted.group()))) {
            // These were meant for another group than ours.
            mode.removeAll(OF_GROUP);
        }
        mode.add(PosixFilePermission.OWNER_READ);
        var _ = isAllowed(() -> view.setPermissions(mode));
        var _ = isAllowed(() -> view.setOwner(wanted.owner()));
    }

    static void copyOwner(Path from, Path to) throws IOException {
        PosixFileAttributeView view =
                Files.getFileAttributeView(to, PosixFileAttributeView.class, LinkOption.NOFOLLOW_LINKS);
        if (view != null && Files.getFileAttributeView(from, PosixFileAttributeView.class) != null) {
            UserPrincipal owner = Files.getOwner(from);
            var _ = isAllowed(() -> view.setOwner(owner));
        }
    }

    private static boolean isAllowed(WriteBehind.Write change) throws IOException {
        try {
            change.run();
            return true;
        } catch (FileSystemException refused) {
            return false;
        }
    }
}
