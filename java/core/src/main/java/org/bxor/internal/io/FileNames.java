package org.bxor.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Objects;
import org.bxor.internal.text.Printable;

/** Names that travel with content. Whoever wrote them may be hostile. */
public final class FileNames {
    /** A stored name is a length byte and UTF-8, padded so that its length does not show. */
    public static final int STORED_BYTES = 256;

    /** The longest name that common disks take. */
    public static final int MAX_BYTES = 255;

    /** Windows takes these for devices, in any folder and with any extension. */
    private static final String WINDOWS_DEVICE =
            "(?is)(CON|PRN|AUX|NUL|CONIN\\$|CONOUT\\$|(COM|LPT)[0-9¹²³]) *(\\..*)?";

    private FileNames() {}

    /** Packs a name, or throws {@link IllegalArgumentException} if it is no bare file name or too long. */
    public static byte[] store(String name) {
        byte[] text = name.getBytes(UTF_8);
        if (isOnlyDots(name) || name.contains("/") || name.contains(File.separator) || name.contains("\0")) {
            throw new IllegalArgumentException(
                    Printable.quoted(name) + " is not a file name; give a name without folders");
        }
        if (text.length >= STORED_BYTES) {
            throw new IllegalArgumentException("a name has at most 255 bytes, not " + text.length);
        }
        return ByteBuffer.allocate(STORED_BYTES)
                .put((byte) text.length)
                .put(text)
                .array();
    }

    /** Returns the stored name, changed as needed to be a bare and printable file name. */
    public static String load(byte[] stored) {
        return harmless(loadAsIs(stored));
    }

    /** Returns the stored name, to be compared but never used. */
    public static String loadAsIs(byte[] stored) {
        return new String(stored, 1, stored[0] & 0xFF, UTF_8);
    }

    /** Sixteen hexadecimal digits that tell one name from others. */
    public static String tag(String name) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(name.getBytes(UTF_8)), 0, 8);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    /** Replaces whatever could lead out of a folder, steer a terminal, or be no file's name on this system. */
    public static String harmless(String name) {
        return harmless(name, File.separatorChar != '/');
    }

    static String harmless(String name, boolean onWindows) {
        String forbidden = onWindows ? "/\\:*?\"<>|" : "/";
        StringBuilder safe =
                new StringBuilder(isOnlyDots(name) || (onWindows && name.matches(WINDOWS_DEVICE)) ? "_" : "");
        name.codePoints()
                .forEach(c -> safe.appendCodePoint(Printable.isUnsafe(c) || forbidden.indexOf(c) >= 0 ? '_' : c));
        // Windows drops these from the end of a name.
        if (onWindows && (name.endsWith(" ") || name.endsWith("."))) {
            safe.setCharAt(safe.length() - 1, '_');
        }
        return safe.toString();
    }

    /** Whether a path, as it was typed, asks for a folder. A {@link Path} forgets that. */
    public static boolean endsWithSeparator(String typed) {
        return typed.endsWith("/") || typed.endsWith(File.separator);
    }

    /**
     * The file for a stored name in a folder. The empty path stands for the current folder where nobody named one, and
     * there a name is refused that a shell would hide, load or take for a flag.
     */
    public static Path inFolder(Path folder, String name) throws IOException {
        if (folder.toString().isEmpty() && isHiddenOrFlag(name)) {
            throw new OutputNeededException("the stored name " + Printable.quoted(name)
                    + " would be hidden or look like a flag, so it is not used by default");
        }
        return resolve(folder, name);
    }

    /** Refuses a name that the locale cannot spell, for that reason. */
    public static Path resolve(Path folder, String name) throws IOException {
        try {
            return folder.resolve(name);
        } catch (InvalidPathException e) {
            throw new FileSystemException(name, null, whyUnreachable());
        }
    }

    public static boolean isHiddenOrFlag(String name) {
        return name.startsWith(".") || name.startsWith("-");
    }

    /** Whether the JVM has put its mark for an undecodable byte into a name that it got from the system. */
    public static boolean hasUndecodableBytes(String name) {
        return name.indexOf('\uFFFD') >= 0;
    }

    public static String whyUnreachable() {
        String encoding = System.getProperty("sun.jnu.encoding", "UTF-8");
        return "Java cannot reach this name, which is not valid in the locale's encoding, " + encoding
                + (encoding.equals("UTF-8") ? "; rename it, or use a pipe" : "; set LC_ALL=C.UTF-8");
    }

    /** The last part of a path. */
    public static String of(Path file) {
        return Objects.toString(file.getFileName(), "");
    }

    private static boolean isOnlyDots(String name) {
        return name.isEmpty() || name.equals(".") || name.equals("..");
    }
}
