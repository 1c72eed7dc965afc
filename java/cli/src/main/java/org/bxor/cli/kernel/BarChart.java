package org.bxor.cli.kernel;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Groups of bars as SVG, for the command and the benchmarks. Its text is all our own, or numbers. */
public final class BarChart {
    private static final int WIDTH = 760;
    private static final int LEFT = 230;
    private static final int LONGEST_BAR = 400;
    private static final int BAR = 16;
    public static final String ISAL = "ISA-L";
    // From Okabe and Ito's palette, which colour-blind readers can tell apart.
    private static final Map<String, String> COLOURS =
            Map.of("native", "#0072B2", "vector", "#56B4E9", "scalar", "#009E73", ISAL, "#D55E00", "copy", "#999999");

    /** The name is that of a kernel, {@link #ISAL} or "copy". */
    public record Bar(String name, long bytesPerSecond, boolean steady) {}

    private BarChart() {}

    public static String svg(String title, Map<String, List<Bar>> groups) {
        long fastest = groups.values().stream()
                .flatMap(List::stream)
                .mapToLong(Bar::bytesPerSecond)
                .max()
                .orElseThrow();
        StringBuilder body = new StringBuilder(text(12, 24, "font-weight=\"bold\"", title));
        int y = 44;
        for (var group : groups.entrySet()) {
            body.append(text(12, y + 12, "font-weight=\"bold\"", group.getKey()));
            for (Bar bar : group.getValue()) {
                int length = (int) Math.max(1, (double) LONGEST_BAR * bar.bytesPerSecond / Math.max(1, fastest));
                body.append(text(LEFT - 6, y + 12, "text-anchor=\"end\"", bar.name))
                        .append(String.format(
                                Locale.ROOT,
                                "<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"%s\" opacity=\"%s\"/>\n",
                                LEFT,
                                y,
                                length,
                                BAR - 2,
                                COLOURS.get(bar.name),
                                bar.steady ? "1" : "0.35"))
                        .append(text(
                                LEFT + length + 6,
                                y + 12,
                                "",
                                BenchResult.giga(bar.bytesPerSecond) + (bar.steady ? "" : ", not steady")));
                y += BAR;
            }
            y += BAR;
        }
        return String.format(Locale.ROOT, """
                <svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12">
                <rect width="100%%" height="100%%" fill="white"/>
                %s</svg>
                """, WIDTH, y, body);
    }

    private static String text(int x, int y, String attributes, String words) {
        return "<text x=\"" + x + "\" y=\"" + y + "\" " + attributes + ">" + words + "</text>\n";
    }
}
