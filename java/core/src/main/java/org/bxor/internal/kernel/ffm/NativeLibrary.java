package org.bxor.internal.kernel.ffm;

import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.SymbolLookup;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds and loads the native library. */
final class NativeLibrary {
    private static final String PREFIX = "libbxor";
    private static final String SYSTEM = system();
    private static final String SUFFIX = SYSTEM.equals("windows") ? ".dll" : SYSTEM.equals("macos") ? ".dylib" : ".so";
    private static final int MOST_TRIES = 8;

    private static @Nullable SymbolLookup loaded;

    private NativeLibrary() {}

    /** @throws IOException with a reason fit to show to users */
    static synchronized SymbolLookup load() throws IOException {
        if (loaded == null) {
            String ready = System.getProperty("bxor.library");
            loaded = ready == null ? extractAndOpen(bundled()) : open(Path.of(ready));
        }
        return loaded;
    }

    private static String system() {
        String name = System.getProperty("os.name", "").toLowerCase(Locale.ROOT);
        return name.startsWith("windows") ? "windows" : name.startsWith("mac") ? "macos" : name;
    }

    private static byte[] bundled() throws IOException {
        String processor = System.getProperty("os.arch", "").replace("amd64", "x86_64");
        try (InputStream library =
                NativeLibrary.class.getResourceAsStream(PREFIX + "-" + SYSTEM + "-" + processor + SUFFIX)) {
            if (library == null) {
                throw new IOException("this jar holds no native library for " + SYSTEM + " on " + processor
                        + (SYSTEM.equals("macos") ? "; build bxor on this Mac, with CMake installed" : ""));
            }
            return library.readAllBytes();
        }
    }

    private static SymbolLookup extractAndOpen(byte[] library) throws IOException {
        Path folder = Path.of(System.getProperty("bxor.tmpdir", System.getProperty("java.io.tmpdir")));
        try {
            return SYSTEM.equals("windows") ? extractOnWindows(library, folder) : extractAndDelete(library, folder);
        } catch (IOException e) {
            throw new IOException(
                    "the temp folder " + folder
                            + " is missing, full, read-only or noexec; set -Dbxor.tmpdir to another, or -Dbxor.library to an installed library",
                    e);
        }
    }

    /** A private file of its own for each process and class loader. The mapping outlives its name. */
    private static SymbolLookup extractAndDelete(byte[] library, Path folder) throws IOException {
        Path file = Files.createTempFile(folder, PREFIX, SUFFIX);
        try {
            return open(Files.write(file, library));
        } finally {
            Files.deleteIfExists(file);
        }
    }

    /**
     * A loaded DLL cannot be deleted, so each start deletes those that are no longer in use. That may hit the copy which another
     * process is about to load, and so a start that fails tries again.
     */
    private static SymbolLookup extractOnWindows(byte[] library, Path folder) throws IOException {
        deleteUnusedCopies(folder);
        for (int tries = 1; ; tries++) {
            Path file = Files.createTempFile(folder, PREFIX, SUFFIX);
            try {
                return open(Files.write(file, library, StandardOpenOption.WRITE));
            } catch (IOException e) {
                var _ = file.toFile().delete();
                if (tries == MOST_TRIES) {
                    throw e;
                }
            }
        }
    }

    private static void deleteUnusedCopies(Path folder) {
        for (String name : Objects.requireNonNullElse(folder.toFile().list(), new String[0])) {
            if (name.startsWith(PREFIX) && name.matches(PREFIX + "\\d{6,}\\.dll")) {
                var _ = folder.resolve(name).toFile().delete();
            }
        }
    }

    private static SymbolLookup open(Path file) throws IOException {
        try {
            return SymbolLookup.libraryLookup(file.toAbsolutePath(), Arena.global());
        } catch (IllegalArgumentException e) {
            throw new IOException("cannot load the library " + file, e);
        }
    }
}
