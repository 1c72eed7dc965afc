package org.bxor.network.internal.read;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bxor.internal.text.Printable;
import org.bxor.network.internal.graph.Limits;
import org.bxor.network.internal.graph.Speed;
import org.jspecify.annotations.Nullable;

/** Which attribute of a file's links gives their speeds, and what it says of each. */
final class SpeedAttribute {
    static final String AUTO = "auto";

    private static final String CAPACITY = "capacity";
    /** The Internet Topology Zoo has the first in bit/s, and the second with its unit in the third. */
    private static final String ZOO_RAW = "LinkSpeedRaw";

    private static final String ZOO = "LinkSpeed";
    private static final String ZOO_UNITS = "LinkSpeedUnits";
    private static final List<String> IN_COMMON_USE =
            List.of(ZOO_RAW, ZOO, "bandwidth", "bw", "speed", "bitrate", "datarate", CAPACITY);
    /** What igraph, pandas and R write where there is no number. */
    private static final Pattern UNSET = Pattern.compile("(?i)[-+]?nan|na|n/a|none|null");

    private static final Pattern NAME_OF_SPEED = Pattern.compile(
            "(?i).*(?:speed|bandwidth|capacit|throughput|(?:bit|data|line|link).?rate|[kmgt]bps|[kmgt]bit).*|(?:.*[\\W_])?(?:bw|bps|rate|cap)(?:[\\W_].*)?");
    /** A number and a unit of bit rates, anywhere in a text. A bare small m is metres. */
    private static final Pattern BIT_RATE =
            Pattern.compile("\\d ?(?:(?i:[kmgt]?i?(?:bits?|bytes?|b)(?:/s|ps)|[kmgt]bit|gbe|gige)|[MGT]b?|GE|g)\\b");

    private static final int MAX_LOOKED_AT = 200;
    private static final int MAX_NOTES = 4;

    private final @Nullable String wanted;

    /** Takes a name, {@link #AUTO}, or null for {@code capacity}. */
    SpeedAttribute(@Nullable String wanted) {
        this.wanted = wanted;
    }

    /** The attributes that may matter, in lower case. */
    Stream<String> keys() {
        return Stream.of(IN_COMMON_USE.stream(), Stream.of(ZOO_UNITS), Stream.ofNullable(wanted))
                .flatMap(names -> names)
                .map(ImportedGraph::key);
    }

    /** Whether an attribute's name or its value suggests that it gives a speed. */
    static boolean looksLikeSpeed(String name, String value) {
        return name.length() <= MAX_LOOKED_AT
                && (IN_COMMON_USE.stream().anyMatch(name::equalsIgnoreCase)
                        || (NAME_OF_SPEED.matcher(name).matches()
                                && value.chars().anyMatch(Character::isDigit))
                        || (value.length() <= MAX_LOOKED_AT
                                && BIT_RATE.matcher(value).find()));
    }

    /** Tells of attributes that look like speeds and are not used, unless the user has chosen one and the link has that. */
    private void noteUnused(List<ImportedGraph.Edge> edges, String used, Consumer<String> notes) {
        Map<String, Long> counts = new LinkedHashMap<>();
        for (ImportedGraph.Edge edge : edges) {
            if (wanted == null || textOf(edge, used).isEmpty()) {
                edge.attributes().forEach((key, value) -> {
                    if (!key.equals(ImportedGraph.key(used))
                            && textOf(edge, key).isPresent()
                            && looksLikeSpeed(key, value)) {
                        counts.merge(
                                IN_COMMON_USE.stream()
                                        .filter(key::equalsIgnoreCase)
                                        .findFirst()
                                        .orElse(key),
                                1L,
                                Long::sum);
                    }
                });
            }
        }
        if (counts.containsKey(ZOO_RAW)) {
            // The Zoo gives each speed in these too.
            counts.keySet().removeAll(Set.of(ZOO, "linklabel"));
        }
        String effect = count(edges, used) == 0 ? "every link counts as 1" : "speeds come from " + used + " alone";
        counts.entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed().thenComparing(Map.Entry.comparingByKey()))
                .limit(MAX_NOTES)
                .forEach(other -> notes.accept("%s, though %d of the %d have a %4$s; --speed %4$s uses that"
                        .formatted(effect, other.getValue(), edges.size(), Printable.of(other.getKey()))));
    }

    /** Returns each link's speed, as {@link Speed#parse} takes it. */
    List<String> speeds(List<ImportedGraph.Edge> edges, IntFunction<String> linkName, Consumer<String> notes) {
        Optional<String> common = IN_COMMON_USE.stream()
                .filter(name -> count(edges, name) > 0)
                .min(Comparator.comparingLong(name -> -count(edges, name)));
        String name = wanted == null ? CAPACITY : wanted.equalsIgnoreCase(AUTO) ? common.orElse("") : wanted;
        if (count(edges, name) == 0 && wanted != null) {
            throw new IllegalArgumentException((name.isEmpty()
                            ? "no link has any of the attributes " + String.join(", ", IN_COMMON_USE)
                            : "no link has the attribute " + Printable.quoted(name))
                    + common.map(other -> "; some have " + other).orElse("; name the one that holds the speeds"));
        }
        noteUnused(edges, name, notes);
        List<Optional<Speed>> given = IntStream.range(0, edges.size())
                .mapToObj(link -> speedOf(edges.get(link), name, link, linkName))
                .toList();
        List<Speed> known = given.stream()
                .flatMap(Optional::stream)
                .filter(speed -> speed.value() > 0)
                .toList();
        boolean counts = ImportedGraph.key(name).equals(CAPACITY)
                && wanted == null
                && known.stream().noneMatch(Speed::isBitRate);
        Speed fallback = counts
                ? new Speed(1, false)
                : known.stream().min(Comparator.comparingDouble(Speed::value)).orElse(new Speed(1, false));
        long missing = given.stream().filter(Optional::isEmpty).count();
        if (missing > 0
                && (!counts
                        || known.stream().anyMatch(speed -> speed.value() > Limits.RATE || speed.value() % 1 != 0))) {
            notes.accept("%d of the %d links %s no %s, and each is taken to be %s%s"
                    .formatted(
                            missing,
                            edges.size(),
                            missing == 1 ? "has" : "have",
                            name,
                            fallback,
                            counts ? "" : ", as the slowest that has one"));
        }
        return given.stream().map(speed -> speed.orElse(fallback).exactly()).toList();
    }

    private static long count(List<ImportedGraph.Edge> edges, String name) {
        return edges.stream().filter(edge -> textOf(edge, name).isPresent()).count();
    }

    private static Optional<String> textOf(ImportedGraph.Edge edge, String name) {
        return Optional.ofNullable(edge.attributes().get(ImportedGraph.key(name)))
                .filter(UNSET.asMatchPredicate().negate());
    }

    private static Optional<Speed> speedOf(
            ImportedGraph.Edge edge, String name, int link, IntFunction<String> linkName) {
        return textOf(edge, name).map(text -> {
            String written =
                    text + (name.equalsIgnoreCase(ZOO) ? textOf(edge, ZOO_UNITS).orElse("") : "");
            try {
                Speed speed = Speed.parse(written);
                return name.equalsIgnoreCase(ZOO_RAW) ? new Speed(speed.value(), true) : speed;
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(
                        linkName.apply(link) + " has " + name + " " + Printable.quoted(written) + "; " + e.getMessage(),
                        e);
            }
        });
    }
}
