package org.bxor.cli;

import java.nio.file.Files;
import java.nio.file.Path;

/** What --out means where one file is written: stdout, a folder for the name that came with it, or the file itself. */
record Destination(Path path, boolean isStdout, boolean isFolder) {
    Destination(Path out, JsonOption json) {
        this(out, Terminal.isStandardStream(out), !Terminal.isStandardStream(out) && Files.isDirectory(out));
        if (Terminal.isStandardStream(out) && json.wanted) {
            throw new IllegalArgumentException("--json and --out - both need stdout; drop one");
        }
    }

    String file(String storedName) {
        return (isFolder ? path.resolve(storedName) : path).toString();
    }
}
