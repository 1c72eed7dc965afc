package org.bxor.network.internal.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Gatherers;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bxor.network.Network;
import org.bxor.network.Networks;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkFileTest {
    private static final String GRAPHML = "<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>";

    /** As in "a>b*2 b=c", for a one-way link of capacity 2 and a two-way link. */
    private static String links(Network network) {
        return network.links().stream()
                .map(link -> link.from()
                        + (link.twoWay() ? "=" : ">")
                        + link.to()
                        + (link.capacity() == 1 ? "" : "*" + link.capacity()))
                .collect(joining(" "));
    }

    static Stream<Arguments> files() {
        return Stream.of(
                        "digraph{a->b->c;a->b}",
                        "a>b b>c a>b",
                        "STRICT Graph G { a -- b; b -- a [capacity=3]; };",
                        "a=b*3",
                        "digraph { edge [capacity=2]; a -> b; subgraph s { edge [capacity=3] b -> c } c -> d; d -> e [capacity=\"4.0\"] }",
                        "a>b*2 b>c*3 c>d*2 d>e*4",
                        "digraph { a -> b -> c [color=red; capacity=2,][style=bold] }",
                        "a>b*2 b>c*2",
                        "digraph { {a b} -> {c; d} [capacity=2] }",
                        "a>c*2 a>d*2 b>c*2 b>d*2",
                        "digraph { 1 [label=A]; node [label=X]; 1 -> 2 }",
                        "A>X",
                        "digraph { a -> {b -> c} }",
                        "b>c a>b a>c",
                        "digraph { a -> b, c; d, e -> a }",
                        "a>b a>c d>a e>a",
                        "digraph { a -> b; {rank=same; a b a} -> c }",
                        "a>b a>c b>c",
                        "digraph { subgraph x { a b } subgraph x {} -> c }",
                        "a>c b>c",
                        "digraph { a:p:n -> \"a\":s; \"b\" + \"c\" -> \"d\\\"\\\ne\" }",
                        "a>a bc>d\"e",
                        "# 1\n/* { [ */ digraph \"x\" { // [\n rankdir=LR; graph [a=b]; node [shape=box] a -> b [dir=both] }",
                        "a=b",
                        "digraph { a -> b [dir=back]; b -> c [dir=none] }",
                        "b>a b=c",
                        "graph { a -- b [dir=forward]; b -- c }",
                        "a>b b=c",
                        "digraph { Москва -> 東京 -> \"node\" -> 😀 -> -1.5 -> w0 }",
                        "Москва>東京 東京>node node>😀 😀>-1.5 -1.5>w0",
                        "digraph { 1 -> 2 -> x; 1 [label=\"New\\nYork\"]; 2 [label=<<b>R&amp;D</b>>]; x [label=y] }",
                        "New York>R&D R&D>x",
                        "digraph { node [label=\"\\N\"]; 1 -> 2; 3 [label=A]; 4 [label=A]; 3 -> 4 }",
                        "1>2 A#3>A#4",
                        "digraph { \"C:\\users\" -> \"e\u0301\"; é -> b }",
                        "C:\\users>é é>b",
                        "Creator \"x {\"\ngraph [ directed 1 node [ id 7 label \"Z&#252;rich\\\" graphics [ x 1.5E+3 id 9 ] ] node [ id 99999999999 ] edge [ source 7 target 99999999999 capacity 2.0 ] ]",
                        "Zürich\\>99999999999*2",
                        "graph [ # note\n edge [ source \"a\" target \"b\" ] edge [ source \"a\" target \"b\" ] node [ id \"a\" ] node [ id \"b\" ] ]",
                        "a=b a=b",
                        "\n<?xml version='1.0'?>" + GRAPHML
                                + "<key id='d0' for='edge' attr.name='capacity'><default>2</default></key><key id='d1' for='node' attr.name='label'/><graph edgedefault='undirected'>"
                                + "<node id='n0'><data key='d1'><![CDATA[A&]]>B</data></node><node id='b'/><edge source='n0' target='b'/><edge source='b' target='n0' directed='true'><data key='d0'>3</data></edge></graph></graphml>",
                        "A&B=b*2 b>A&B*3",
                        "<!DOCTYPE graphml SYSTEM 'absent.dtd'><graphml xmlns:y='y'><key id='g' for='node' yfiles.type='nodegraphics'/><graph edgedefault='directed'><node id='n0'><graph><node id='n0::n0'>"
                                + "<data key='g'><y:ShapeNode><y:Fill>no</y:Fill><y:NodeLabel>In</y:NodeLabel></y:ShapeNode></data></node></graph></node><edge source='n0::n0' target='n0'/></graph></graphml>",
                        "In>n0")
                .gather(Gatherers.windowFixed(2))
                .map(pair -> Arguments.of(pair.toArray()));
    }

    @ParameterizedTest
    @MethodSource("files")
    void filesAreReadAsPeopleWriteThem(String text, String expected) throws IOException {
        assertThat(links(Networks.parse(text))).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "UTF-32", "windows-1252"})
    void everyUsualEncodingAndLineEndingGivesTheSameNetwork(String encoding) throws IOException {
        for (String ending : List.of("\n", "\r\n", "\r")) {
            Network network = Network.read(new ByteArrayInputStream("// x\ndigraph {\nZürich -> Besançon\n}"
                    .replace("\n", ending)
                    .getBytes(Charset.forName(encoding))));
            assertThat(links(network)).isEqualTo("Zürich>Besançon");
            assertThat(network.notes().isEmpty()).isEqualTo(encoding.contains("UTF"));
        }
    }

    @Test
    void aDeclaredOrGivenEncodingIsUsed() throws IOException {
        Charset cyrillic = Charset.forName("windows-1251");
        String xml = "<?xml version='1.0' encoding='windows-1251'?>" + GRAPHML
                + "<graph><node id='Омск'/></graph></graphml>";
        assertThat(Network.read(new ByteArrayInputStream(xml.getBytes(cyrillic)))
                        .nodes())
                .containsExactly("Омск");
        assertThat(Network.read(new ByteArrayInputStream("graph { Омск }".getBytes(cyrillic)), cyrillic)
                        .nodes())
                .containsExactly("Омск");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            digraph {~a -> b~b -> ;~}                  | line 3: a node must follow ->

            digraph {~a -> b~~]~}                      | line 4: not valid DOT: unexpected ']'
            digraph {~a -> b~                          | line 2: the file ends early
            digraph {~a -- b }                         | line 2: a digraph joins nodes by ->
            digraph {~~a -> "b }                       | line 3: a string is missing or never closed
            digraph { a -> b [capacity] }              | line 1: expected name=value
            digraph { core-1 -> b }                    | line 1: unexpected '-'
            digraph { a -> b }~digraph { c -> d }      | line 1: more follows
            digraph { a -> b [capacity="10 cats"] }    | the link from 'a' to 'b' has capacity '10 cats'; that unit is unknown
            digraph { a -> b [capacity=10GB] }         | that unit is unknown or unclear
            digraph { a -> b [capacity="1e999999999"] } | must be finite
            digraph { a -> b [capacity="1e9999"] }     | from 1e-9 to 1e18
            digraph { a -> b [capacity="1/0"] }        | from 1e-9 to 1e18
            digraph { a -> b [capacity=Inf] }          | must be finite
            digraph { a -> b [capacity=-1] }           | cannot be negative
            digraph { a -> b [capacity="1,000"] }      | without separators
            digraph { a -> b [capacity=1G]; b -> c [capacity=5] } | from 'b' to 'c' one without
            graph [~node [ id 1 ]~edge [ source 1 ] ]  | line 3: this edge lacks its source or its target
            graph [ node [ id 1 ] edge [ source 1 target 2 ] ] | from '1' to '2' ends at a node that is not declared
            graph [ node [ id 1 ]~node [ id 1 ] ]      | line 2: a second node has the id '1'
            graph [ node [ id 1 ]                      | is a ] missing
            <graphml>~<graph>~<node/>                  | line 3: this node has no id
            <graphml>~<graph>~</graphml>               | line 3:
            <html/>                                    | not GraphML
            a b                                        | not DOT, GML or GraphML
            ~                                          | the file is empty
            """)
    void aFaultyFileIsRefusedWithItsLineOrNode(String text, String message) {
        assertThatThrownBy(() -> Networks.parse(text.replace('~', '\n')))
                .isInstanceOf(IOException.class)
                .hasMessageContaining(message);
    }

    @Test
    void xmlNeverLoadsAnOutsideEntity(@TempDir Path folder) throws IOException {
        Path secret = Files.writeString(folder.resolve("secret"), "leaked");
        String xml = "<!DOCTYPE graphml [<!ENTITY x SYSTEM '" + secret.toUri() + "'>]>" + GRAPHML
                + "<graph><node id='1'><data key='label'>&x;</data></node></graph></graphml>";
        assertThatThrownBy(() -> Networks.parse(xml))
                .isInstanceOf(IOException.class)
                .hasMessageNotContaining("leaked");
    }

    @Test
    void theLargestNetworkIsReadAndLargerOnesAreRefused() throws IOException {
        IntFunction<String> chain = nodes ->
                IntStream.range(0, nodes).mapToObj(node -> "v" + node).collect(joining(" -> ", "digraph {", "}"));
        String many = IntStream.range(0, 2000).mapToObj(node -> "v" + node).collect(joining(" ", "{", "}"));
        assertThat(Networks.parse(chain.apply(5000)).links()).hasSize(4999);
        assertThatThrownBy(() -> Networks.parse(chain.apply(5001))).hasMessageContaining("limit of 5000 nodes");
        assertThatThrownBy(() -> Networks.parse("digraph {" + many + " -> " + many + "}"))
                .hasMessageContaining("limit of 20000 links");
        assertThatThrownBy(() -> Networks.parse("digraph " + "{".repeat(10_000)))
                .hasMessageContaining("nest deeper");
        assertThatThrownBy(() -> Networks.parse(" ".repeat((16 << 20) + 1))).hasMessageContaining("limit of 16 MiB");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2.5          | 2.5     | false
            1/4          | 0.25    | false
            1.0E10       | 1e10    | false
            10G          | 1e10    | true
            10g          | 1e10    | true
            10GbE        | 1e10    | true
            155 Mbit/s   | 155e6   | true
            155\u00a0MBit/s | 155e6 | true
            2.5Gbps      | 2.5e9   | true
            64 kb/s      | 64e3    | true
            9600 bit/s   | 9600    | true
            100 MB/s     | 8e8     | true
            1 Kibit/s    | 1024    | true
            NaN          | 1       | false
            -nan         | 1       | false
            """)
    void speedsAreReadAsPeopleWriteThem(String text, double speed, boolean isBitRate) throws IOException {
        for (String file : List.of(
                "digraph { a -> b [capacity=\"%s\"] }",
                "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 Capacity \"%s\" ] ]",
                GRAPHML
                        + "<key id='d' attr.name='capacity'/><graph><node id='a'/><node id='b'/><edge source='a' target='b'><data key='d'>%s</data></edge></graph></graphml>")) {
            Network network = Networks.parse(file.formatted(text));
            assertThat(network.speed(0)).isEqualTo(speed);
            assertThat(network.hasBitRates()).isEqualTo(isBitRate);
        }
    }

    private static Network withSpeeds(String text, String attribute) throws IOException {
        return Network.read(new ByteArrayInputStream(text.getBytes(UTF_8)), null, attribute);
    }

    @Test
    void anotherAttributeIsNamedInANoteAndUsedOnRequest() throws IOException {
        String zoo = """
                graph [ node [ id 1 ] node [ id 2 ]
                edge [ source 1 target 2 LinkSpeed "10" LinkSpeedUnits "G" LinkSpeedRaw 10000000000.0 my_own 3 ]
                edge [ source 1 target 2 LinkSpeed "155" LinkSpeedUnits "M" LinkSpeedRaw 155000000.0 my_own 4 ]
                edge [ source 1 target 2 ] ]""";
        assertThat(Networks.parse(zoo).notes()).singleElement().asString().contains("2 of the 3 have a LinkSpeedRaw");
        for (String attribute : List.of("auto", "linkspeedraw", "LinkSpeed")) {
            Network network = withSpeeds(zoo, attribute);
            assertThat(IntStream.range(0, 3).mapToDouble(network::speed)).containsExactly(1e10, 155e6, 155e6);
            assertThat(network.notes()).singleElement().asString().contains("1 of the 3", "155 Mbit/s");
        }
        assertThat(withSpeeds(zoo, "my_own").speed(1)).isEqualTo(4);
        assertThatThrownBy(() -> withSpeeds(zoo, "bandwith"))
                .hasMessageContaining("no link has the attribute 'bandwith'; some have LinkSpeedRaw");
        assertThatThrownBy(() -> withSpeeds("graph { a -- b }", "auto")).hasMessageContaining("no link has any of");
    }

    @ParameterizedTest
    @CsvSource({"standard, standard, a=b", "none, standard, a>b", "white_delta, none, b>a", "none, none, a=b"})
    void arrowsCountAsDrawnInEveryFormat(String source, String target, String links) throws IOException {
        String gml =
                "graph [ directed 1 node [ id 1 label \"a\" ] node [ id 2 label \"b\" ] edge [ source 1 target 2 %s ] ]";
        String arrows = "sourceArrow \"%s\" targetArrow \"%s\"".formatted(source, target);
        for (String file : List.of(
                gml.formatted(arrows),
                gml.formatted("graphics [ fill \"#000000\" " + arrows + " ]"),
                "Creator \"yFiles\" " + gml.formatted("graphics [ " + arrows.replaceAll("\\w+ \"none\"", "") + " ]"),
                "digraph { a -> b [dir=both arrowtail=%s arrowhead=%s] }".formatted(source, target),
                """
                <graphml xmlns:y='http://www.yworks.com/xml/graphml'><key for='edge' id='d' yfiles.type='edgegraphics'/>
                <graph edgedefault='directed'><node id='a'/><node id='b'/><edge source='a' target='b'><data key='d'>
                <y:PolyLineEdge><y:Arrows source='%s' target='%s'/><y:EdgeLabel>10G<y:LabelModel/></y:EdgeLabel></y:PolyLineEdge>
                </data></edge></graph></graphml>""".formatted(source, target))) {
            assertThat(links(Networks.parse(file))).as(file).isEqualTo(links);
            assertThat(!file.contains("10G") || withSpeeds(file, "label").speed(0) == 1e10)
                    .isTrue();
        }
    }
}
