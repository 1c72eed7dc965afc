package org.bxor.cli.network;

import java.io.IOException;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.Security;
import java.time.Duration;
import java.util.Collections;
import java.util.Objects;
import org.bxor.IfExists;
import org.bxor.Mode;
import org.bxor.cli.option.ContentOptions;
import org.bxor.cli.option.Destination;
import org.bxor.cli.option.ForceOption;
import org.bxor.cli.option.JsonOption;
import org.bxor.cli.option.KernelOption;
import org.bxor.cli.terminal.Job;
import org.bxor.cli.terminal.JsonFields;
import org.bxor.cli.terminal.ProgressLine;
import org.bxor.cli.terminal.Terminal;
import org.bxor.cli.terminal.Words;
import org.bxor.network.Plan;
import org.bxor.transport.Node;
import org.bxor.transport.Secret;
import org.bxor.transport.Transfer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        description = "Run one node of a plan on this host, for one transfer.",
        footer = {
            "  bxor node plan.json s video.mp4 --secret deployment.secret",
            "  bxor node plan.json c --secret deployment.secret",
            "  bxor node plan.json t1 --secret deployment.secret --out received.mp4"
        })
public final class NodeCommand implements Job {
    @Parameters(index = "0", paramLabel = "PLAN", description = "A plan saved by bxor plan --out, with addresses.")
    Path planFile;

    @Parameters(index = "1", paramLabel = "NAME", description = "The node to run.")
    String name;

    @Parameters(
            index = "2",
            arity = "0..1",
            paramLabel = "FILE",
            description = "At the source: the file to send, or - for stdin.")
    @Nullable
    Path file;

    @Option(
            names = "--secret",
            required = true,
            paramLabel = "FILE",
            description = "The file that holds the deployment's secret; see bxor secret.")
    Path secretFile = Path.of("");

    @Option(
            names = "--out",
            paramLabel = "FILE",
            description =
                    "At a sink: the file to write, a folder (end a new one with /), or - for stdout. Default: the name that was sent, in the current folder.")
    @Nullable
    String out;

    @Option(
            names = "--timeout",
            paramLabel = "SECONDS",
            description = "How long a link may be down, at the start or later. Default: 30.")
    int timeout = 30;

    @Mixin
    ContentOptions content = new ContentOptions();

    @Mixin
    KernelOption kernel = new KernelOption();

    @Mixin
    ForceOption force = new ForceOption();

    @Mixin
    JsonOption json = new JsonOption();

    /** What the source sends or a sink receives. */
    private @Nullable Mode mode;

    @Override
    public int run(Terminal terminal) throws IOException {
        // Else the JVM would remember for ten seconds that a name was unknown.
        Security.setProperty("networkaddress.cache.negative.ttl", "1");
        Plan plan = terminal.read(planFile, Plan::read);
        Secret secret = Secret.read(secretFile);
        warnIfExposed(terminal);
        Node node = Node.of(plan, name, secret)
                .withModeCheck(sent -> received(terminal, sent))
                .withKernel(kernel.kernel())
                .withTimeout(Duration.ofSeconds(timeout))
                .withNotices(terminal::warn);
        if ((file != null) != (node.role() == Node.Role.SOURCE) || (out != null && node.role() != Node.Role.SINK)) {
            throw new IllegalArgumentException(name + " is a " + Words.name(node.role())
                    + "; the source takes a FILE, a sink may take --out, and a relay neither");
        }
        if (node.role() != Node.Role.SOURCE) {
            content.given().forEach(flag -> terminal.warn(flag + " is ignored, since only the source decides that"));
        }
        if (node.role() != Node.Role.SINK && force.ifExists() == IfExists.REPLACE) {
            terminal.warn("--force is ignored, since only a sink writes a file");
        }
        Destination destination = Destination.of(Objects.requireNonNullElse(out, ""), json);
        Transfer transfer;
        try (ProgressLine progress = new ProgressLine(terminal, file == null ? 0 : ProgressLine.sizeOf(file))) {
            transfer = run(node.withProgress(progress), terminal, destination);
        }
        transfer.lostLinks().forEach(terminal::warn);
        String written = node.role() == Node.Role.SINK ? destination.file(transfer.name()) : null;
        if (json.wanted) {
            terminal.printJson(fields(transfer)
                    .and("node", name)
                    .and("role", Words.name(node.role()))
                    .and("mode", mode == null ? null : mode.isSealed() ? "sealed" : "plain")
                    .and("cipher", mode == null || !mode.isSealed() ? null : Words.name(mode))
                    .and("file", written)
                    .and("lostLinks", transfer.lostLinks())
                    .map());
        } else if (written != null && !destination.isStdout()) {
            terminal.print(written);
        }
        // A sink that has its file has done its job. With spares, a node whose sinks lack theirs has thrown.
        return transfer.lostLinks().isEmpty() || written != null || plan.spare() > 0 ? DONE : FAILED;
    }

    private void warnIfExposed(Terminal terminal) throws IOException {
        if (Files.isRegularFile(secretFile)
                && secretFile.getFileSystem().supportedFileAttributeViews().contains("posix")
                && !Collections.disjoint(
                        Files.getPosixFilePermissions(secretFile), PosixFilePermissions.fromString("------rw-"))) {
            terminal.warn("everyone on this machine may read or change the secret in " + secretFile
                    + "; run chmod 600 on it");
        }
    }

    private void received(Terminal terminal, Mode sent) {
        mode = sent;
        if (!sent.isSealed()) {
            terminal.warn("this transfer is plain, which is not encryption");
        }
    }

    private Transfer run(Node node, Terminal terminal, Destination destination) throws IOException {
        if (file != null) {
            try (ReadableByteChannel input = terminal.open(file)) {
                mode = content.mode();
                return node.send(input, content.nameOf(file), mode);
            }
        }
        if (node.role() == Node.Role.RELAY) {
            return node.relay();
        }
        return destination.isStdout()
                ? node.receive(terminal.out())
                : destination.isFolder()
                        ? node.receiveToFolder(destination.path(), force.ifExists())
                        : node.receiveToFile(destination.path(), force.ifExists());
    }

    static JsonFields fields(Transfer transfer) {
        return new JsonFields()
                .and("length", transfer.length())
                .and("seconds", transfer.elapsed().toNanos() / 1e9)
                .and("bytesPerSecond", speed(transfer))
                .and("linkBytes", transfer.linkBytes());
    }

    static long speed(Transfer transfer) {
        return (long) (transfer.length() * 1e9 / Math.max(1, transfer.elapsed().toNanos()));
    }
}
