package org.bxor.internal.share.format;

import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bxor.internal.io.FileNames;

/** The parts of a file name such as {@code NAME.1of3.bxor}. The index counts from 0. */
public record ShareName(String stem, int index, int shares) {
    public static final String SUFFIX = ".bxor";

    private static final Pattern USUAL = Pattern.compile("(.+)\\.(\\d{1,2})of(\\d{1,2})\\.bxor", Pattern.DOTALL);

    public static Optional<ShareName> of(Path file) {
        Matcher usual = USUAL.matcher(FileNames.of(file));
        return usual.matches()
                ? Optional.of(new ShareName(
                                usual.group(1), Integer.parseInt(usual.group(2)) - 1, Integer.parseInt(usual.group(3))))
                        .filter(name -> name.index >= 0 && name.index < name.shares)
                : Optional.empty();
    }

    /** What the names of one set have in common. */
    public String family() {
        return stem + "/" + shares;
    }

    @Override
    public String toString() {
        return stem + "." + (index + 1) + "of" + shares + SUFFIX;
    }
}
