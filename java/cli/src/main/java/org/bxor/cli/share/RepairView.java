package org.bxor.cli.share;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.bxor.cli.terminal.Failures;
import org.bxor.cli.terminal.JsonFields;
import org.bxor.internal.io.FileNames;
import org.bxor.internal.io.Folders;
import org.bxor.internal.io.Wildcards;
import org.bxor.internal.share.format.ShareName;
import org.bxor.share.RepairReport;
import org.bxor.share.ShareSet;
import org.bxor.share.ShareStatus;

/** What the repairs of some sets did or would do, and what is still wrong after them, as text and as JSON. */
final class RepairView {
    private final boolean isDryRun;
    private final boolean writesElsewhere;
    private final List<RepairReport> reports = new ArrayList<>();
    private final Set<String> failures = new LinkedHashSet<>();
    private final Set<Path> written = new HashSet<>();

    RepairView(boolean isDryRun, boolean writesElsewhere) {
        this.isDryRun = isDryRun;
        this.writesElsewhere = writesElsewhere;
    }

    void add(RepairReport report, String title) throws IOException {
        List<RepairReport.Write> writes = new ArrayList<>();
        for (RepairReport.Write write : report.writes()) {
            // In a dry run, a set does not see what those before it would have written.
            if (written.add(real(write.file()))) {
                writes.add(write);
            } else {
                failures.add(
                        title + write.file() + ": would hold a different share; repair this set into another folder");
            }
        }
        reports.add(new RepairReport(report.found(), writes, report.failures()));
        report.failures().forEach(failure -> failures.add(title + Failures.describe(failure)));
    }

    void stop(IOException cause) {
        failures.add(Failures.describe(cause) + "; the remaining sets were not repaired");
    }

    private Stream<RepairReport.Write> writes() {
        return reports.stream().flatMap(report -> report.writes().stream());
    }

    boolean displacesFiles() {
        return writes().anyMatch(write -> write.replaces() || write.setAsideAs() != null);
    }

    /** The status covers all that the user named. Without --out, each source that would still fail a verify is a problem. */
    List<String> problems() throws IOException {
        List<String> problems = new ArrayList<>(failures);
        Map<String, List<ShareStatus>> strays = new LinkedHashMap<>();
        for (RepairReport report : reports) {
            ShareSet own = report.found().set();
            // Each share that was rebuilt elsewhere accounts for one lost disk, or one file with nothing left in it.
            int excused = writesElsewhere ? report.writes().size() : 0;
            for (ShareStatus source : report.found().shares()) {
                ShareSet set = source.set();
                if (own != null && set != null && !set.id().equals(own.id()) && !isWritten(source)) {
                    strays.computeIfAbsent(set.id(), unused -> new ArrayList<>())
                            .add(source);
                } else if (set == null && report.failures().isEmpty() && !isAccountedFor(source) && excused-- <= 0) {
                    problems.add(source.label() + " was not repaired: " + source.detail());
                } else if (set != null
                        && !writesElsewhere
                        && report.failures().isEmpty()
                        && source.state() != ShareStatus.State.INTACT
                        && !isWritten(source)) {
                    problems.add(source.label()
                            + " is left as it is, since it holds more than its share; leave it out when you verify");
                }
            }
        }
        strays.values().forEach(shares -> problems.add(lostSet(shares)));
        return problems;
    }

    /** With --out the user has asked for new copies elsewhere, so a bad one that stays is no failure. */
    List<String> badCopiesLeft() throws IOException {
        List<String> left = new ArrayList<>();
        for (RepairReport report : writesElsewhere ? reports : List.<RepairReport>of()) {
            for (ShareStatus source : report.found().shares()) {
                boolean isBadCopy = source.state() != ShareStatus.State.INTACT
                        && source.set() != null
                        && source.set().equals(report.found().set());
                if (isBadCopy && !isWritten(source)) {
                    left.add(source.label() + " is left as it is, because of --out; repair without --out replaces it");
                }
            }
        }
        return left;
    }

    private static String lostSet(List<ShareStatus> shares) {
        ShareSet set = requireNonNull(shares.get(0).set());
        return "the set of %s, %.8s, was not repaired: it needs %d shares, and %d were given"
                .formatted(shares.get(0).label(), set.id(), set.need(), shares.size())
                .replace(" 1 were given", " 1 was given");
    }

    private boolean isAccountedFor(ShareStatus source) throws IOException {
        if (isWritten(source)) {
            return true;
        }
        if (FileNames.hasUndecodableBytes(source.label())) {
            return false;
        }
        Path path = Wildcards.toPath(source.label());
        boolean isPattern = Wildcards.isPattern(path);
        Path folder = isPattern ? Folders.realFolderOf(path) : path;
        if (!Files.isDirectory(folder)
                || !Files.isReadable(folder)
                || (!isPattern && ShareName.of(path).isPresent())) {
            return false;
        }
        Path realFolder = folder.toRealPath();
        return writesElsewhere
                || written.stream()
                        .anyMatch(file ->
                                realFolder.equals(file.getParent()) && (!isPattern || Wildcards.matches(path, file)));
    }

    private boolean isWritten(ShareStatus source) throws IOException {
        return !FileNames.hasUndecodableBytes(source.label())
                && written.contains(real(Wildcards.toPath(source.label())));
    }

    private static Path real(Path file) throws IOException {
        return Folders.realFolderOf(file).resolve(FileNames.of(Folders.followLinks(file)));
    }

    List<String> lines() {
        return writes().map(write -> !isDryRun
                        ? write.file().toString()
                        : write.replaces()
                                ? "would replace " + write.file()
                                : "would write " + write.file()
                                        + (write.setAsideAs() == null
                                                ? ""
                                                : ", and set the file there aside as " + write.setAsideAs()))
                .toList();
    }

    JsonFields fields() throws IOException {
        return ShareView.fields(reports.stream().map(RepairReport::found).toList())
                .and("dryRun", isDryRun)
                .and("files", writes().map(write -> write.file().toString()).toList())
                .and(
                        "replaced",
                        writes().filter(RepairReport.Write::replaces)
                                .map(write -> write.file().toString())
                                .toList())
                .and(
                        "setAside",
                        writes().filter(write -> write.setAsideAs() != null)
                                .map(write -> new JsonFields()
                                        .and("file", write.file().toString())
                                        .and("keptAs", String.valueOf(write.setAsideAs()))
                                        .map())
                                .toList())
                .and("failures", problems());
    }
}
