package org.bxor.benchmarks.peers;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Optional;
import org.bxor.benchmarks.harness.Processes;

/** The last release, built from this checkout's history, so that it can be measured in the same run. */
public final class Release {
    private Release() {}

    /** Returns the root of its built tree, or nothing if the history lacks it. */
    public static Optional<Path> build(Path root) throws IOException, InterruptedException {
        String script = """
                . .ci/lib.sh
                commit=$(tail -n 1 .ci/releases)
                git cat-file -e "$commit" || exit 0
                build_release "$commit"
                echo "$release"
                """;
        String tree = Processes.output(new ProcessBuilder("bash", "-ec", script).directory(root.toFile()));
        return tree.lines().findFirst().map(Path::of);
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
