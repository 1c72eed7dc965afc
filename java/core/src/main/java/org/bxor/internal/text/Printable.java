package org.bxor.internal.text;

import java.util.HexFormat;

/** Makes other people's text safe to show. */
public final class Printable {
    private Printable() {}

    /** Whether a character could steer a terminal, or reorder the text around it. */
    public static boolean isUnsafe(int codePoint) {
        return Character.isISOControl(codePoint)
                || Character.getType(codePoint) == Character.SURROGATE
                || (codePoint >= 0x2028 && codePoint <= 0x202E)
                || (codePoint >= 0x2066 && codePoint <= 0x2069)
                || codePoint == 0xFFFE
                || codePoint == 0xFFFF;
    }

    /** Spells out unsafe characters as escapes that JSON reads too. */
    public static String of(String text) {
        StringBuilder safe = new StringBuilder();
        text.codePoints().forEach(codePoint -> {
            if (isUnsafe(codePoint)) {
                safe.append("\\u").append(HexFormat.of().toHexDigits((char) codePoint));
            } else {
                safe.appendCodePoint(codePoint);
            }
        });
        return safe.toString();
    }

    /** Quotes a word of the input for a message, cut short if it is long. */
    public static String quoted(String text) {
        return "'" + of(text.length() > 60 ? text.substring(0, 60) + "..." : text) + "'";
    }
}
