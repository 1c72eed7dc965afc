package org.bxor.cli.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.bxor.cli.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BenchCommandTest {
    @TempDir
    Path folder;

    private static List<JsonObject> results(Object... flags) {
        Object[] args = Stream.concat(
                        Stream.of("bench", "--kernel", "scalar", "--seconds", 1, "--json"), Stream.of(flags))
                .toArray();
        return Run.of(args).succeeded().json().getAsJsonArray("results").asList().stream()
                .map(JsonElement::getAsJsonObject)
                .toList();
    }

    @Test
    void thereIsAFigureForEveryShapeOfTheKernelAskedFor() {
        assertThat(results()).hasSize(4).allSatisfy(result -> {
            assertThat(result.get("kernel").getAsString()).isEqualTo("scalar");
            assertThat(result.get("encodeBytesPerSecond").getAsDouble()).isPositive();
            assertThat(result.get("secondsToSteady").isJsonNull())
                    .isNotEqualTo(result.get("steady").getAsBoolean());
            assertThat(result.get("isalEncodeBytesPerSecond").isJsonNull()).isNotEqualTo(Isal.isInstalled());
        });
    }

    @Test
    void theUsersOwnShapesAreMeasuredAndDrawn() throws Exception {
        Path chart = folder.resolve("chart.svg");
        assertThat(results("--packets", 10, "--weight", 3, "--size", "7,1200", "--svg", chart))
                .extracting(
                        result -> result.get("packets") + " " + result.get("weight") + " " + result.get("packetSize"))
                .containsExactly("10 3 7", "10 3 1200");
        assertThat(DocumentBuilderFactory.newInstance()
                        .newDocumentBuilder()
                        .parse(chart.toFile())
                        .getDocumentElement()
                        .getTextContent())
                .contains("10 × 7 encode", "10 × 1200 decode", "scalar", "copy");
        Run.of("bench", "--svg", chart).failed(1, "already exists");
    }

    @Test
    void erasureCodingIsMeasuredOnShards() {
        assertThat(results("--erasure", "10+4,2+5", "--size", 1400))
                .extracting(result ->
                        result.get("dataShards") + "+" + result.get("parityShards") + " " + result.get("shardSize"))
                .containsExactly("10+4 1400", "2+5 1400");
    }

    @Test
    void eachParityThatIsNamedGetsItsRow() {
        assertThat(results("--erasure", "4+2", "--size", 1400, "--parity", "cauchy,vandermonde,interleaved"))
                .extracting(result -> result.get("parity").getAsString())
                .containsExactly("cauchy", "vandermonde", "interleaved");
    }

    @Test
    void aFewPacketsGetAWeightThatFitsThem() {
        assertThat(results("--packets", 4, "--size", 64)
                        .getFirst()
                        .get("weight")
                        .getAsInt())
                .isEqualTo(3);
    }

    @ParameterizedTest
    @CsvSource({
        "--size, 0, --size is 1 to",
        "--size, 2000000000, --size is 1 to",
        "--weight, 4, an even weight",
        "--packets, 5000, 1024",
        "--erasure, 10, as in 10+4",
        "--parity, cauchy, needs --erasure",
        "--parity, zfec, VANDERMONDE",
        "--erasure, 200+57, at most 256"
    })
    void anImpossibleShapeIsRefusedBeforeAnythingIsMeasured(String flag, String value, String reason) {
        Run run = Run.of("bench", flag, value);
        run.failed(2, reason);
        assertThat(run.out()).isEmpty();
    }
}
