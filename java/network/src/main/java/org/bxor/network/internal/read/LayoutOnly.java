package org.bxor.network.internal.read;

import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** What a file holds only to arrange its picture. */
final class LayoutOnly {
    /** A box around other nodes, as GML has it. The reader of GraphML sets it too. */
    static final String GROUP = "isgroup";

    static final Set<String> KEYS = Set.of("style", "color", "penwidth", "visible", GROUP);

    private static final Pattern INVISIBLE = Pattern.compile("(?i)\\binvis(ible)?\\b");
    private static final Pattern NO_COLOUR = Pattern.compile("(?i)transparent|none|invis|#\\p{XDigit}{6}00");

    private LayoutOnly() {}

    static boolean isHidden(Map<String, String> attributes) {
        return INVISIBLE.matcher(attributes.getOrDefault("style", "")).find()
                || attributes.getOrDefault("visible", "").matches("(?i)0|false");
    }

    /** A node with no outline still shows its label, but an edge with no line shows nothing. */
    static boolean hasNoLine(Map<String, String> edge) {
        return isHidden(edge)
                || NO_COLOUR.matcher(edge.getOrDefault("color", "")).matches()
                || edge.getOrDefault("penwidth", "").matches("0*\\.?0+");
    }

    static boolean isNoNode(Map<String, String> attributes) {
        return isHidden(attributes) || attributes.getOrDefault(GROUP, "").matches("(?i)1|true");
    }
}
