package org.bxor.cli.bench;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.apache.commons.text.StringEscapeUtils;
import org.bxor.internal.text.Printable;

/** The parts that the charts share. */
final class Svg {
    /** From Okabe and Ito's palette, which colour-blind readers can tell apart. */
    private static final Map<String, String> FIXED = Map.of(
            "native", "#0072B2", "vector", "#56B4E9", "scalar", "#009E73", BarChart.ISAL, "#D55E00", "copy", "#999999");

    private static final List<String> OTHERS =
            List.of("#CC79A7", "#E69F00", "#000000", "#332288", "#882255", "#999933");

    private final StringBuilder body = new StringBuilder();
    private final Map<String, String> colours = new HashMap<>(FIXED);

    String colourOf(String name) {
        String next = OTHERS.get((colours.size() - FIXED.size()) % OTHERS.size());
        return colours.computeIfAbsent(name, unused -> next);
    }

    /** Adds an element with no text of a user's in it. */
    @SuppressWarnings("AnnotateFormatMethod")
    void add(String format, Object... values) {
        body.append(String.format(Locale.ROOT, format, values)).append('\n');
    }

    void text(double x, double y, String attributes, String words) {
        String escaped = StringEscapeUtils.escapeXml10(Printable.of(words));
        add("<text x=\"%.0f\" y=\"%.0f\" %s>%s</text>", x, y, attributes, escaped);
    }

    String toDocument(int width, int height) {
        return "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"" + width + "\" height=\"" + height
                + "\" font-family=\"sans-serif\" font-size=\"12\">\n"
                + "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n" + body + "</svg>\n";
    }
}
