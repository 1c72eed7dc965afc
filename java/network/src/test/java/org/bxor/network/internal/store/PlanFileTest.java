package org.bxor.network.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonParser;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Pattern;
import org.bxor.network.Coding;
import org.bxor.network.Link;
import org.bxor.network.Network;
import org.bxor.network.Networks;
import org.bxor.network.Plan;
import org.bxor.network.Planner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanFileTest {
    private static String golden() throws IOException {
        return golden("v1/butterfly.json");
    }

    private static String golden(String name) throws IOException {
        try (InputStream input = PlanFileTest.class.getResourceAsStream("/golden/" + name)) {
            return new String(input.readAllBytes(), UTF_8);
        }
    }

    private static Plan read(String json) throws IOException {
        return Plan.read(new ByteArrayInputStream(json.getBytes(UTF_8)));
    }

    @Test
    void aPlanOfVersion1OpensWhole() throws IOException {
        Plan plan = read(golden());
        assertThat(plan.coding()).isEqualTo(Coding.RELAY);
        assertThat(JsonParser.parseString(plan.toJson()))
                .isEqualTo(JsonParser.parseString(golden().replaceFirst("\\{", "{\"unit\":1,\"spare\":0,")));
    }

    @Test
    void aPlanOfVersion2OpensWholeAndItsPromisesAreChecked() throws IOException {
        String json = golden("v2/backbone.json");
        assertThat(JsonParser.parseString(read(json).toJson())).isEqualTo(JsonParser.parseString(json));
        assertThatThrownBy(() -> read(json.replace("\"spare\":1", "\"spare\":2")))
                .hasMessageContaining("cannot decode without");
        assertThatThrownBy(() -> read(json.replace("\"version\":2", "\"version\":1")))
                .hasMessageContaining("unit");
        assertThatThrownBy(() -> read(json.replaceFirst("\"unit\":", "\"unit\":1")))
                .hasMessageContaining("unit and speeds");
    }

    @Test
    void aPictureShowsEachLinksSpeedAndLoad() throws IOException {
        assertThat(Planner.of(Networks.parse("digraph { s -> a [capacity=10G]; a -> t [capacity=\"2.5G\"] }"))
                        .plan()
                        .toSvg())
                .contains(">25% of 10 Gbit/s<", ">100% of 2.5 Gbit/s<");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "version":1        | "version":3        | needs a newer bxor
            "rate":2           | "rate":2000000000  | rate, phases and packets
            "capacity":1       | "capacity":0       | is not in the network
            "linksToExpose":2  | "linksToExpose":3  | linksToExpose
            "coding":"relay"   | "coding":"forward" | coding
            "t1":2             | "t1":3             | maxflow
            "step":[[1],[2]]   | "step":[[2],[1]]   | does not carry what its step gives
            "inputs":[1]       | "inputs":[2]       | does not hold
            "inputs":[1]       | "inputs":[9]       | inputs
            "sinks":["t1",     | "sinks":["d","t1", | cannot decode
            "sinks":["t1",     | "sinks":[null,     | "sinks" is missing
            "rate":2           | "rate":[           | malformed
            """)
    void aPlanThatWasEditedWronglyIsRefusedWithTheCause(String original, String edited, String cause)
            throws IOException {
        String json = golden().replaceFirst(Pattern.quote(original), edited);
        assertThatThrownBy(() -> read(json)).isInstanceOf(IOException.class).hasMessageContaining(cause);
    }

    @Test
    void namesStayTextInThePicture() throws Exception {
        Network network = Network.builder()
                .link("<script>&\u0007\"", "節点")
                .link(new Link("節点", "節点", 1))
                .build();
        byte[] svg = Planner.of(network).plan().toSvg().getBytes(UTF_8);
        org.w3c.dom.Document picture = javax.xml.parsers.DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(svg));
        assertThat(picture.getElementsByTagName("script").getLength()).isZero();
        assertThat(picture.getDocumentElement().getTextContent()).contains("<script>&\\u0007\"", "節点");
    }

    @Test
    void theButterflysPictureHasThreeColoursAndOneCodingRelay() throws IOException {
        String svg = read(golden()).toSvg();
        assertThat(Pattern.compile("<polyline [^>]*stroke=\"([^\"]+)\"")
                        .matcher(svg)
                        .results()
                        .map(found -> found.group(1))
                        .distinct())
                .hasSize(3);
        assertThat(svg).containsOnlyOnce(" ⊕</text>").contains(">c ⊕<");
    }
}
