package org.bxor.cli;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.bxor.cli.bench.BenchCommand;
import org.bxor.cli.code.CodeCommand;
import org.bxor.cli.kernel.KernelsCommand;
import org.bxor.cli.network.MulticastCommand;
import org.bxor.cli.network.NodeCommand;
import org.bxor.cli.network.PlanCommand;
import org.bxor.cli.network.SecretCommand;
import org.bxor.cli.share.JoinCommand;
import org.bxor.cli.share.RepairCommand;
import org.bxor.cli.share.ShareView;
import org.bxor.cli.share.SplitCommand;
import org.bxor.cli.share.VerifyCommand;
import org.bxor.cli.terminal.Failures;
import org.bxor.cli.terminal.Job;
import org.bxor.cli.terminal.Signals;
import org.bxor.cli.terminal.Terminal;
import org.bxor.internal.io.FileNames;
import org.bxor.share.ShareException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;

/** The entry point, and the one place where failures become messages and exit statuses. */
@Command(
        name = "bxor",
        scope = CommandLine.ScopeType.INHERIT,
        mixinStandardHelpOptions = true,
        versionProvider = Bxor.Version.class,
        sortOptions = false,
        description = "Balanced XOR-ed coding of files and multicasts.",
        footerHeading = "%nExamples:%n",
        footer = {
            "  bxor multicast examples/butterfly.dot README.md --out received",
            "  bxor split backup.tar --shares 5 --need 3",
            "  bxor join backup.tar.*.bxor --out restored.tar",
            "  bxor split --help",
            "",
            "Exit status: 0 done, 1 the data or the environment is at fault, 2 wrong usage."
        })
public final class Bxor {
    private Bxor() {}

    public static void main(String[] args) {
        // Netty would otherwise use sun.misc.Unsafe where it can, about which the JVM warns.
        System.setProperty("io.netty.noUnsafe", "true");
        Terminal terminal = Terminal.ofProcess();
        int status = Interruption.runWithCleanup(terminal, () -> run(terminal, args));
        // After a signal the JVM is ending anyway, and the signal's status must not lose a race with ours.
        if (status == Job.DONE || !Signals.areBeingHandled()) {
            System.exit(status);
        }
        while (true) {
            LockSupport.park();
            Thread.interrupted();
        }
    }

    static int run(Terminal terminal, String... args) {
        if (args.length > 0 && args[0].equals("help")) {
            return args.length == 1 ? run(terminal, "--help") : run(terminal, args[1], "--help");
        }
        CommandLine parser = parser(args);
        try {
            checkReachable(args);
            CommandLine.ParseResult parsed = parser.parseArgs(args);
            CommandLine chosen =
                    parsed.asCommandLineList().get(parsed.asCommandLineList().size() - 1);
            if (parsed.asCommandLineList().stream().anyMatch(CommandLine::isVersionHelpRequested)) {
                terminal.print(new Version().getVersion()[0]);
            } else if (parsed.asCommandLineList().stream().anyMatch(CommandLine::isUsageHelpRequested)) {
                terminal.print(chosen.getUsageMessage(CommandLine.Help.Ansi.OFF)
                        .lines()
                        .toList());
            } else if (chosen.getCommand() instanceof Job job) {
                return job.run(terminal);
            } else {
                terminal.warn("name a command: "
                        + String.join(", ", parser.getSubcommands().keySet()) + "; see bxor --help");
                return Job.WRONG_USAGE;
            }
            return Job.DONE;
        } catch (ParameterException e) {
            terminal.warn(e.getMessage() + "; see "
                    + e.getCommandLine().getCommandSpec().qualifiedName() + " --help");
            return Job.WRONG_USAGE;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            if (e instanceof ShareException failure) {
                ShareView.warnOfFaults(terminal, failure.report());
            }
            terminal.warn(Failures.describe(e));
            return e instanceof IllegalArgumentException && !(e instanceof InvalidPathException)
                    ? Job.WRONG_USAGE
                    : Job.FAILED;
        }
    }

    /** Builds only the command that is named, if one is: reflecting on all of them takes longer than most jobs. */
    static CommandLine parser(String... args) {
        Map<String, Supplier<Job>> jobs = new LinkedHashMap<>();
        jobs.put("split", SplitCommand::new);
        jobs.put("join", JoinCommand::new);
        jobs.put("verify", VerifyCommand::new);
        jobs.put("repair", RepairCommand::new);
        jobs.put("code", CodeCommand::new);
        jobs.put("plan", PlanCommand::new);
        jobs.put("multicast", MulticastCommand::new);
        jobs.put("node", NodeCommand::new);
        jobs.put("secret", SecretCommand::new);
        jobs.put("kernels", KernelsCommand::new);
        jobs.put("bench", BenchCommand::new);
        if (args.length > 0 && jobs.containsKey(args[0])) {
            jobs.keySet().retainAll(Set.of(args[0]));
        }
        CommandLine parser = new CommandLine(new Bxor());
        jobs.forEach((name, job) -> parser.addSubcommand(name, job.get()));
        // A file may be called @something, which picocli would otherwise read for arguments.
        return parser.setCaseInsensitiveEnumValuesAllowed(true).setExpandAtFiles(false);
    }

    /** The JVM has already lost the bytes that it could not decode, so such a name would be another file's. */
    private static void checkReachable(String... args) throws IOException {
        for (String arg : args) {
            if (FileNames.hasUndecodableBytes(arg) && !new File(arg).exists()) {
                throw new FileSystemException(arg, null, FileNames.whyUnreachable());
            }
        }
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "bxor " + Objects.requireNonNullElse(Bxor.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }
}
