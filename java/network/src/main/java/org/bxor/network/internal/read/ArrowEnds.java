package org.bxor.network.internal.read;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** The ends of an edge at which it is drawn with an arrow. One arrow makes a one-way link; two or none, a two-way link. */
record ArrowEnds(boolean atSource, boolean atTarget) {
    static final String SOURCE = "sourcearrow";
    static final String TARGET = "targetarrow";
    static final Set<String> KEYS = Set.of("directed", "dir", "arrowhead", "arrowtail", "arrow", SOURCE, TARGET);

    private static final String NONE = "none";

    static ArrowEnds of(Map<String, String> attributes, boolean graphIsDirected) {
        Function<String, String> value = key -> attributes.getOrDefault(key, "").toLowerCase(Locale.ROOT);
        boolean directed = attributes.containsKey("directed")
                ? Set.of("true", "1").contains(value.apply("directed"))
                : graphIsDirected;
        // Graphviz has dir, and GML arrow.
        ArrowEnds ends = switch (value.apply(attributes.containsKey("dir") ? "dir" : "arrow")) {
            case "forward", "last" -> new ArrowEnds(false, true);
            case "back", "first" -> new ArrowEnds(true, false);
            case "both" -> new ArrowEnds(true, true);
            case NONE -> new ArrowEnds(false, false);
            default -> new ArrowEnds(false, directed);
        };
        if (attributes.containsKey(SOURCE) || attributes.containsKey(TARGET)) {
            boolean atSource =
                    attributes.containsKey(SOURCE) && !value.apply(SOURCE).equals(NONE);
            ends = new ArrowEnds(
                    atSource,
                    attributes.containsKey(TARGET) ? !value.apply(TARGET).equals(NONE) : ends.atTarget && !atSource);
        }
        return new ArrowEnds(
                ends.atSource && !value.apply("arrowtail").equals(NONE),
                ends.atTarget && !value.apply("arrowhead").equals(NONE));
    }

    boolean leadsBack() {
        return atSource && !atTarget;
    }

    boolean leadsBothWays() {
        return atSource == atTarget;
    }
}
