package org.bxor.network.internal.graph;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A link's speed as people write it.
 *
 * @param isBitRate whether it had a unit. The value is then in bit/s
 */
public record Speed(double value, boolean isBitRate) {
    private static final double LEAST = 1e-9;
    private static final double MOST = 1e18;
    private static final int MAX_LENGTH = 60;
    private static final String PREFIXES = "kMGTP";
    private static final String NUMBER = "(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d{1,4})?";
    private static final Pattern WRITTEN = Pattern.compile("\\+?(?<number>" + NUMBER
            + ")(?: ?/ ?(?<divisor>\\d+))? ?(?<unit>(?:(?<prefix>(?i:[kmgtp]))(?<binary>i)?)? ?"
            + "(?:(?<bytes>B(?:/s|ps)|(?i:bytes?/s))|b(?:/s|ps)?|(?i:bits?(?:/s|/sec|ps)?)|(?<=G)b?E)?)");

    /** Throws, with what is wrong and what to write, unless the text is a speed. */
    public static Speed parse(String text) {
        String plain = text.replaceAll("[\\s\\p{Z}]+", " ").strip();
        Matcher written = WRITTEN.matcher(plain);
        if (plain.length() > MAX_LENGTH || !written.matches()) {
            throw new IllegalArgumentException(whatIsWrong(plain));
        }
        if (written.group("divisor") != null && !written.group("unit").isBlank()) {
            throw new IllegalArgumentException(
                    "that is ambiguous: it may be two speeds, or a fraction; write one, or a link for each direction");
        }
        BigDecimal value = new BigDecimal(written.group("number"));
        if (written.group("prefix") != null) {
            int power = 1
                    + PREFIXES.toUpperCase(Locale.ROOT)
                            .indexOf(written.group("prefix").toUpperCase(Locale.ROOT));
            value = value.multiply(BigDecimal.valueOf(written.group("binary") == null ? 1000 : 1024)
                    .pow(power));
        }
        double result = value.doubleValue()
                * (written.group("bytes") == null ? 1 : Byte.SIZE)
                / Double.parseDouble(Objects.requireNonNullElse(written.group("divisor"), "1"));
        if (!(result <= MOST) || (result < LEAST && value.signum() != 0)) {
            throw new IllegalArgumentException("a speed is 0, or from 1e-9 to 1e18");
        }
        return new Speed(result, !written.group("unit").isBlank());
    }

    private static String whatIsWrong(String text) {
        if (text.matches("[-−] ?[\\d.].*")) {
            return "a speed cannot be negative";
        }
        if (text.matches("(?i)[-+]?(inf|infinity|∞)|1e\\d+")) {
            return "a speed must be finite; write a large one";
        }
        if (text.matches(".*\\d.*/ ?\\d.*")) {
            return "that is ambiguous: it may be several speeds; write one, or a link for each direction";
        }
        if (text.matches("\\d+[,' ]\\d.*")) {
            return "write its digits without separators, and with a point before a fraction";
        }
        return (text.matches(NUMBER + " ?\\p{L}.*") ? "that unit is unknown or unclear; " : "")
                + "write a number such as 2.5, or a bit rate such as 10G or 155 Mbit/s";
    }

    /** A number as short as it can be, with no exponent. */
    public static BigDecimal decimal(double value) {
        return new BigDecimal(BigDecimal.valueOf(value).stripTrailingZeros().toPlainString());
    }

    /** Text that parses to this again. */
    public String exactly() {
        return value + (isBitRate ? " bit/s" : "");
    }

    /** To four digits, as in "2.5 Gbit/s". */
    @Override
    public String toString() {
        int power = isBitRate && value >= 1 ? Math.min((int) (Math.log10(value) / 3), PREFIXES.length()) : 0;
        BigDecimal scaled = BigDecimal.valueOf(value).movePointLeft(3 * power);
        String number = scaled.round(new MathContext(Math.max(4, scaled.precision() - scaled.scale())))
                .stripTrailingZeros()
                .toPlainString();
        return isBitRate ? number + " " + (power == 0 ? "" : PREFIXES.substring(power - 1, power)) + "bit/s" : number;
    }
}
