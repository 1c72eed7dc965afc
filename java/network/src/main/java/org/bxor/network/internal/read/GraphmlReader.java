package org.bxor.network.internal.read;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.bxor.internal.text.Printable;
import org.bxor.network.internal.graph.Limits;
import org.jgrapht.nio.ImportException;
import org.jgrapht.nio.graphml.SimpleGraphMLEventDrivenImporter;
import org.jspecify.annotations.Nullable;

/**
 * Reads GraphML through JGraphT. The XML first passes a parser that loads nothing from outside, and is rewritten flat:
 * nested graphs are merged, defaults and each edge's direction become data, and so do yEd's labels and arrows.
 */
final class GraphmlReader {
    private record Element(String tag, boolean isNode, Map<String, String> data) {}

    private final XMLStreamReader xml;
    private final ImportedGraph graph;
    private final NamePlaceholders placeholders = new NamePlaceholders();
    private final Map<String, String> keyNames = new HashMap<>();
    private final Map<String, String> nodeDefaults = new HashMap<>();
    private final Map<String, String> edgeDefaults = new HashMap<>();
    private final List<Element> elements = new ArrayList<>();
    private final Map<String, String> drawnArrows = new HashMap<>();
    private final List<String> drawnLabels = new ArrayList<>();
    private Map<String, String> currentEdge = new HashMap<>();

    private GraphmlReader(XMLStreamReader xml, ImportedGraph graph) {
        this.xml = xml;
        this.graph = graph;
    }

    static void read(String text, ImportedGraph graph) {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty("jdk.xml.maxElementDepth", Limits.NESTING);
        // Only numeric and predefined entities are left, and the JDK counts even those against a small limit.
        factory.setProperty("jdk.xml.totalEntitySizeLimit", Limits.FILE_BYTES);
        factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", Limits.FILE_BYTES);
        graph.setMeaninglessId(Pattern.compile("-?[n:\\d]*\\d|" + ImportedGraph.NUMBER));
        try {
            // An XML declaration must come first, but pasted files often start with an empty line.
            new GraphmlReader(
                            factory.createXMLStreamReader(
                                    new StringReader(text.replaceFirst("\\A(\\s+)<\\?xml[^>]*>", "$1"))),
                            graph)
                    .read();
        } catch (XMLStreamException e) {
            String cause = String.valueOf(e.getMessage()).replaceFirst("(?s).*?Message: ", "");
            throw new IllegalArgumentException(
                    (e.getLocation() == null ? "" : "line " + e.getLocation().getLineNumber() + ": ") + cause, e);
        }
    }

    private void read() throws XMLStreamException {
        if (!nextChild() || !xml.getLocalName().equals("graphml")) {
            throw error("this is XML, but not GraphML; " + NetworkFile.FORMATS);
        }
        for (int graphs = 0; nextChild(); ) {
            if (xml.getLocalName().equals("key")) {
                readKey();
            } else if (!xml.getLocalName().equals("graph")) {
                textWithin(null);
            } else if (++graphs > 1) {
                throw error("a file holds one graph");
            } else {
                readGraph();
            }
        }
        SimpleGraphMLEventDrivenImporter importer = new SimpleGraphMLEventDrivenImporter();
        importer.setSchemaValidation(false);
        importer.addVertexAttributeConsumer((key, value) -> graph.put(
                graph.node(placeholders.restore(key.getFirst())),
                placeholders.restore(key.getSecond()),
                placeholders.restore(value.getValue())));
        importer.addEdgeConsumer(ends -> currentEdge =
                graph.addEdge(placeholders.restore(ends.getFirst()), placeholders.restore(ends.getSecond())));
        importer.addEdgeAttributeConsumer((key, value) ->
                graph.put(currentEdge, placeholders.restore(key.getSecond()), placeholders.restore(value.getValue())));
        try {
            importer.importInput(new StringReader(rewritten()));
        } catch (ImportException e) {
            throw placeholders.explain(e, "GraphML");
        }
    }

    private void readKey() throws XMLStreamException {
        String id = required("id");
        String name = "nodegraphics".equals(attribute("yfiles.type"))
                ? "NodeLabel"
                : "edgegraphics".equals(attribute("yfiles.type"))
                        ? "EdgeLabel"
                        : Objects.requireNonNullElse(attribute("attr.name"), id);
        String domain = attribute("for");
        keyNames.put(id, name);
        while (nextChild()) {
            boolean isDefault = xml.getLocalName().equals("default");
            String value = textWithin(null);
            graph.put(
                    nodeDefaults,
                    name,
                    isDefault && !"edge".equals(domain) ? value : nodeDefaults.getOrDefault(name, ""));
            graph.put(
                    edgeDefaults,
                    name,
                    isDefault && !"node".equals(domain) ? value : edgeDefaults.getOrDefault(name, ""));
        }
    }

    private void readGraph() throws XMLStreamException {
        String directed = String.valueOf(!"undirected".equals(attribute("edgedefault")));
        while (nextChild()) {
            switch (xml.getLocalName()) {
                case "node" -> {
                    String id = required("id");
                    if (graph.hasNode(id)) {
                        throw error("a second node has the id " + Printable.quoted(id));
                    }
                    graph.node(id);
                    readElement(
                            new Element("node id='" + placeholders.word(id) + "'", true, new HashMap<>(nodeDefaults)));
                }
                case "edge" -> {
                    Element edge = new Element(
                            "edge source='" + placeholders.word(required("source")) + "' target='"
                                    + placeholders.word(required("target")) + "'",
                            false,
                            new HashMap<>(edgeDefaults));
                    edge.data.put("directed", Objects.requireNonNullElse(attribute("directed"), directed));
                    readElement(edge);
                }
                case "hyperedge" -> throw error("a hyperedge is not a link");
                default -> textWithin(null);
            }
        }
    }

    private void readElement(Element element) throws XMLStreamException {
        elements.add(element);
        if (elements.size() > Limits.NODES + Limits.LINKS) {
            Limits.check(elements.size(), Limits.LINKS, "links");
        }
        while (nextChild()) {
            drawnArrows.clear();
            drawnLabels.clear();
            String key =
                    xml.getLocalName().equals("data") ? keyNames.getOrDefault(required("key"), required("key")) : "";
            if (xml.getLocalName().equals("graph")) {
                element.data.put(LayoutOnly.GROUP, "1");
                readGraph();
            } else if (key.equals("NodeLabel") || key.equals("EdgeLabel")) {
                textWithin(key);
                String drawn = element.isNode ? drawnLabels.stream().findFirst().orElse("") : labelOfEdge();
                element.data.putAll(drawnArrows);
                graph.put(element.data, "label", element.data.getOrDefault("label", drawn));
            } else {
                graph.put(element.data, key, textWithin(null));
            }
        }
    }

    /** Of several labels, the one with a bit rate. If that is not one, all are kept apart, so that they cannot pass for a speed. */
    private String labelOfEdge() {
        List<String> rates = drawnLabels.stream()
                .filter(label -> SpeedAttribute.looksLikeSpeed("label", label))
                .distinct()
                .toList();
        return rates.size() == 1
                ? rates.get(0)
                : String.join(" | ", drawnLabels.stream().distinct().toList());
    }

    private String rewritten() {
        StringBuilder plain = new StringBuilder("<graphml xmlns='http://graphml.graphdrawing.org/xmlns'>");
        elements.stream()
                .flatMap(element -> element.data.keySet().stream())
                .distinct()
                .map(placeholders::word)
                .forEach(key ->
                        plain.append("<key id='%s' for='all' attr.name='%s' attr.type='string'/>".formatted(key, key)));
        plain.append("<graph edgedefault='directed'>");
        for (Element element : elements) {
            plain.append('<').append(element.tag).append('>');
            element.data.forEach((key, value) -> plain.append("<data key='")
                    .append(placeholders.word(key))
                    .append("'>")
                    .append(placeholders.word(value))
                    .append("</data>"));
            plain.append(element.isNode ? "</node>" : "</edge>");
        }
        return plain.append("</graph></graphml>").toString();
    }

    /** Moves to the next child element, or returns false at the end of the current one. */
    private boolean nextChild() throws XMLStreamException {
        while (xml.hasNext() && xml.next() != XMLStreamConstants.END_ELEMENT) {
            if (xml.isStartElement()) {
                return true;
            }
        }
        return false;
    }

    /** Consumes the current element, and returns its text, or only that of the descendants with the given name. */
    private String textWithin(@Nullable String only) throws XMLStreamException {
        boolean wanted = only == null || only.equals(xml.getLocalName());
        if (xml.getLocalName().equals("Arrows")) {
            drawnArrows.put(ArrowEnds.SOURCE, Objects.requireNonNullElse(attribute("source"), "none"));
            drawnArrows.put(ArrowEnds.TARGET, Objects.requireNonNullElse(attribute("target"), "none"));
        }
        if (xml.getLocalName().equals("LineStyle") && "false".equals(attribute("hasColor"))) {
            drawnArrows.put("color", "none");
        }
        boolean isLabel = wanted && only != null && !"false".equals(attribute("visible"));
        StringBuilder text = new StringBuilder();
        while (xml.next() != XMLStreamConstants.END_ELEMENT) {
            if (xml.isStartElement()) {
                String inner = textWithin(wanted ? null : only);
                text.append(text.isEmpty() || inner.isEmpty() ? "" : " ").append(inner);
            } else if (wanted && (xml.isCharacters() || xml.getEventType() == XMLStreamConstants.CDATA)) {
                text.append(xml.getText());
            }
        }
        if (isLabel && !text.toString().isBlank()) {
            drawnLabels.add(text.toString().strip());
        }
        return text.toString();
    }

    private @Nullable String attribute(String name) {
        return xml.getAttributeValue(null, name);
    }

    private String required(String name) {
        String value = attribute(name);
        if (value == null) {
            throw error("this " + xml.getLocalName() + " has no " + name);
        }
        return value;
    }

    private IllegalArgumentException error(String cause) {
        return new IllegalArgumentException("line " + xml.getLocation().getLineNumber() + ": " + cause);
    }
}
