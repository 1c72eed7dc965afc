package org.bxor.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The names of files that had to make way for an output, and could not be proven worthless. */
public final class SetAside {
    private static final String SUFFIX = ".set-aside";

    private SetAside() {}

    public static boolean isNamedSo(Path file) {
        return FileNames.of(file).endsWith(SUFFIX);
    }

    /** Whether a file's name says that it has made way for another. */
    public static boolean wasSetAsideFor(Path file, Path successor) {
        return file.resolveSibling("").equals(successor.resolveSibling(""))
                && FileNames.of(file).matches(Pattern.quote(stem(successor)) + "(\\.\\d+)?" + Pattern.quote(SUFFIX));
    }

    /** A name beside a file that is free just now. */
    public static Path freeName(Path file) {
        String stem = stem(file);
        return IntStream.iterate(1, count -> count + 1)
                .mapToObj(count -> file.resolveSibling(stem + (count == 1 ? "" : "." + count) + SUFFIX))
                .filter(free -> !Files.exists(free, LinkOption.NOFOLLOW_LINKS))
                .findFirst()
                .orElseThrow();
    }

    /** A long name loses its start, since the names of a set differ at their ends. */
    private static String stem(Path file) {
        String name = FileNames.of(file);
        while (name.getBytes(UTF_8).length > FileNames.MAX_BYTES - SUFFIX.length() - 8) {
            name = "_" + name.substring(name.offsetByCodePoints(0, 2));
        }
        return name;
    }
}
