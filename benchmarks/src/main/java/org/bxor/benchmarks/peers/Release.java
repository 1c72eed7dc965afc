package org.bxor.benchmarks.peers;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.bxor.benchmarks.harness.Processes;

/** The last release, built from this checkout's history, so that it can be measured in the same run. */
public final class Release {
    private Release() {}

    /** Returns the root of its built tree, or nothing if the history lacks it. */
    public static Optional<Path> build(Path root) throws IOException, InterruptedException {
        return build(root, "");
    }

    /** Like {@link #build(Path)}, for the last release whose commit starts so. */
    public static Optional<Path> build(Path root, String prefix) throws IOException, InterruptedException {
        String commit = Files.readAllLines(root.resolve(".ci/releases")).stream()
                .filter(release -> release.startsWith(prefix))
                .toList()
                .getLast();
        Path tree = root.resolve("target/release-" + commit);
        String script = """
                [ -d "$2" ] && exit
                git cat-file -e "$1" || exit 0
                rm -rf "$2.new" && mkdir -p "$2.new" && git archive "$1" | tar -x -C "$2.new"
                "$2.new/bxor" --version && mv "$2.new" "$2"
                """;
        Processes.output(
                new ProcessBuilder("sh", "-ec", script, "sh", commit, tree.toString()).directory(root.toFile()));
        return Optional.of(tree).filter(Files::isDirectory);
    }

    /** Makes one of the benchmarks' classes again, on the release's library. T must be a type of the JDK. */
    @SuppressWarnings("unchecked")
    public static <T> T instantiate(Path tree, Class<? extends T> driver)
            throws IOException, ReflectiveOperationException {
        URL[] path = {
            tree.resolve("java/core/target/classes/").toUri().toURL(),
            driver.getProtectionDomain().getCodeSource().getLocation()
        };
        return (T) new URLClassLoader(path, ClassLoader.getPlatformClassLoader())
                .loadClass(driver.getName())
                .getConstructor()
                .newInstance();
    }

    /** Puts the release's jars first on the class path of a Java process. */
    public static ProcessBuilder preferredIn(Path tree, ProcessBuilder java) {
        int path = java.command().lastIndexOf("-cp") + 1;
        java.command()
                .set(
                        path,
                        tree.resolve("target/launcher") + "/*" + File.pathSeparator
                                + java.command().get(path));
        return java;
    }
}
