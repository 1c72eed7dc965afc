package org.bxor.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.bxor.cli.terminal.Terminal;

/** Runs the usual commands once, so that the JVM can record their classes for a quicker start. */
final class StartupTraining {
    private StartupTraining() {}

    /** Takes an empty folder to work in. */
    public static void main(String[] args) throws IOException {
        Path folder = Path.of(args[0]);
        String file = Files.write(folder.resolve("file"), new byte[500_000]).toString();
        String shares = folder.resolve("shares").toString();
        String network = Files.writeString(
                        folder.resolve("network"), "digraph { s -> {a b} -> c -> d -> {t u}; a -> t; b -> u }")
                .toString();
        List<List<String>> commands = List.of(
                List.of("split", file, "--plain", "--need", "2", "--out", shares, "--json"),
                List.of("split", file, "--need", "2", "--out", shares, "--force"),
                List.of("verify", shares),
                List.of("join", shares, "--out", file, "--force"),
                List.of("code", "--paths", "3"),
                List.of("plan", network, "--out", network + ".json"),
                List.of(
                        "multicast",
                        network + ".json",
                        file,
                        "--out",
                        folder.resolve("received").toString()),
                List.of("--help"));
        for (List<String> command : commands) {
            Terminal terminal = Terminal.ofProcess();
            Interruption.runWithCleanup(terminal, () -> Bxor.run(terminal, command.toArray(String[]::new)));
        }
    }
}
