package org.bxor.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs what the manual shows. Blocks marked as text need other hosts, and are left out. */
@Tag("slow")
class ReadmeTest {
    @TempDir
    Path folder;

    @BeforeEach
    void copyWhatTheCommandsRead() throws IOException {
        Files.copy(Run.ROOT.resolve("README.md"), folder.resolve("README.md"));
        Path examples = Files.createDirectory(folder.resolve("examples"));
        try (Stream<Path> files = Files.list(Run.ROOT.resolve("examples"))) {
            for (Path file : files.toList()) {
                Files.copy(file, examples.resolve(file.getFileName()));
            }
        }
    }

    private static List<String> blocks(String page, String language) throws IOException {
        return Pattern.compile("(?s)```" + language + "\n(.*?)```")
                .matcher(Files.readString(Run.ROOT.resolve(page)))
                .results()
                .map(block -> block.group(1))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"README.md", "docs/shares.md", "docs/networks.md", "docs/scheme.md"})
    @DisabledOnOs(OS.WINDOWS)
    void everyCommandSucceeds(String page) throws Exception {
        List<String> commands = blocks(page, "sh").stream()
                .flatMap(String::lines)
                .map(line -> line.replaceFirst(" +#.*", ""))
                // These need the checkout itself, and .ci/steps/release.sh runs them in one.
                .filter(line -> !line.startsWith("mvn ") && !line.startsWith("java "))
                .toList();
        assertThat(commands).isNotEmpty();
        for (String command : commands) {
            ProcessBuilder builder = command.startsWith("./bxor ")
                    ? Child.bxor((Object[]) command.substring(7).split(" ", 0))
                    : new ProcessBuilder("sh", "-c", command);
            assertThat(Child.finish(builder.directory(folder.toFile()))
                            .succeeded()
                            .err()
                            // It depends on the machine's load whether a benchmark settles.
                            .replaceAll(".*are not steady.*\n", ""))
                    .as(command)
                    .isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "README.md",
                "docs/shares.md",
                "docs/embedding.md",
                "docs/datagrams.md",
                "docs/erasure.md",
                "docs/sensors.md"
            })
    void everyJavaExampleCompilesAndPrintsTrue(String page) throws Exception {
        assertThat(blocks(page, "java")).isNotEmpty();
        for (String example : blocks(page, "java")) {
            assertThat(run(Files.writeString(folder.resolve("Example.java"), example)))
                    .startsWith("true");
        }
    }

    @Test
    void theReadmeShowsTheProgramThatItRuns() throws IOException {
        assertThat(Run.ROOT.resolve("examples/RoundTrip.java"))
                .hasContent(blocks("README.md", "java").getFirst());
    }

    @Test
    void everyLinkLeadsToAFileAndAHeading() throws IOException {
        List<Path> pages = new ArrayList<>(List.of(Run.ROOT.resolve("README.md"), Run.ROOT.resolve("CONTRIBUTING.md")));
        try (Stream<Path> files = Files.list(Run.ROOT.resolve("docs"))) {
            files.filter(file -> file.toString().endsWith(".md")).forEach(pages::add);
        }
        for (Path page : pages) {
            Matcher link = Pattern.compile("]\\(([^)#]*)(?:#([^)]+))?\\)").matcher(Files.readString(page));
            while (link.find()) {
                Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
                assertThat(target).as("%s in %s", link.group(), page).exists();
                if (link.group(2) != null) {
                    assertThat(anchorsOf(target))
                            .as("%s in %s", link.group(), page)
                            .contains(link.group(2));
                }
            }
        }
    }

    private static List<String> anchorsOf(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(heading -> heading.toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\w -]", "")
                        .strip()
                        .replace(' ', '-'))
                .toList();
    }

    @Test
    void theUdpExampleDeliversEveryMessage() throws Exception {
        assertThat(run(Run.ROOT.resolve("examples/LossyUdp.java"))).startsWith("100 of 100 messages");
    }

    private String run(Path source) throws Exception {
        return Child.finish(Child.java(List.of(Child.NATIVE_ACCESS), source.toString())
                        .directory(folder.toFile()))
                .succeeded()
                .out();
    }
}
