package org.bxor.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CodeCommandTest {
    private static final byte[] EXAMPLE_2 = "2 4 1 3\n1 3 2 4\n3 2 4 1\n".getBytes(UTF_8);

    @Test
    void thePapersRectangleGivesThePapersEquations() {
        JsonObject json = Run.withInput(EXAMPLE_2, "code", "--from", "-", "--paths", 2, "--json")
                .succeeded()
                .json();
        assertThat(json.get("packets").getAsInt()).isEqualTo(4);
        assertThat(json.get("weight").getAsInt()).isEqualTo(3);
        assertThat(json.get("rectangle")).hasToString("[[2,4,1,3],[1,3,2,4],[3,2,4,1]]");
        assertThat(json.get("encoding")).hasToString("[[1,3,4],[1,2,3],[1,2,4],[2,3,4]]");
        assertThat(json.get("decoding")).hasToString("[[1,2,3],[2,3,4],[1,2,4],[1,3,4]]");
        assertThat(json.get("paths")).hasToString("[[1,2],[3,4]]");
        assertThat(Run.withInput(EXAMPLE_2, "code", "--from", "-", "--balanced", "encoding")
                        .out())
                .contains("c2 = x2 ^ x3 ^ x4", "x1 = c1 ^ c3 ^ c4");
    }

    @ParameterizedTest
    @CsvSource({
        "'', 12, 5",
        "--packets 4, 4, 3",
        "--weight 15, 16, 15",
        "--paths 3, 6, 5",
        "--paths 3 --weight 7, 9, 7",
        "--paths 3 --packets 12, 12, 5"
    })
    void missingParametersFitTheGivenOnes(String flags, int packets, int weight) {
        JsonObject json = Run.of((Object[]) ("code --json " + flags).split(" +", 0))
                .succeeded()
                .json();
        assertThat(json.get("packets").getAsInt()).isEqualTo(packets);
        assertThat(json.get("weight").getAsInt()).isEqualTo(weight);
        assertThat(json.has("paths")).isEqualTo(flags.contains("paths"));
    }

    @Test
    void wrongUsageAndBadDataHaveDifferentStatuses() {
        Run.of("code", "--weight", 4).failed(2, "use weight 3 or 5");
        Run.of("code", "--packets", "many").failed(2, "--packets", "bxor code --help");
        Run.of().failed(2, "name a command");
        Run.of("code", "--from", "absent.txt").failed(1, "absent.txt: no such file");
        Run.withInput("1 2\n1 2".getBytes(UTF_8), "code", "--from", "-").failed(1, "line 2, column 1");
        Run.withInput("1 2\n2 1".getBytes(UTF_8), "code", "--from", "-").failed(1, "singular");
    }

    @Test
    void everyCommandsHelpShowsExamplesThatParse() {
        for (String command : Bxor.parser().getSubcommands().keySet()) {
            String help = Run.of(command, "--help").succeeded().out();
            List<String> examples = Pattern.compile("bxor (" + command + "[^|\r\n]*)")
                    .matcher(help.substring(help.indexOf("Examples:")))
                    .results()
                    .map(example -> example.group(1))
                    .toList();
            assertThat(examples)
                    .isNotEmpty()
                    .allSatisfy(example -> assertThat(Bxor.parser()
                                    .parseArgs(example.split(" +", 0))
                                    .hasSubcommand())
                            .isTrue());
        }
    }

    @Test
    void kernelsListsAllThreeWithReasons() {
        JsonObject json = Run.of("kernels", "--json").succeeded().json();
        List<JsonObject> kernels = json.getAsJsonArray("kernels").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .toList();
        assertThat(kernels)
                .extracting(kernel -> kernel.get("name").getAsString())
                .containsExactly("native", "vector", "scalar");
        assertThat(kernels)
                .allSatisfy(
                        kernel -> assertThat(kernel.get("detail").getAsString()).isNotEmpty());
        assertThat(json.get("chosen"))
                .isEqualTo(kernels.stream()
                        .filter(kernel -> kernel.get("available").getAsBoolean())
                        .findFirst()
                        .orElseThrow()
                        .get("name"));
    }

    @Test
    void helpWorksAsACommandToo() {
        assertThat(Run.of("help", "split").succeeded().out()).contains("--need");
    }
}
