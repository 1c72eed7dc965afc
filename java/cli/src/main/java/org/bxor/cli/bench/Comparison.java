package org.bxor.cli.bench;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.bxor.cli.contest.ContenderProcess;
import org.bxor.cli.terminal.Words;
import org.bxor.internal.text.SavedText;
import org.jspecify.annotations.Nullable;

/** An earlier run's JSON, beside which new rows are judged. */
final class Comparison {
    private static final int MAX_BYTES = 16 << 20;

    /** Two runs differ by this much through the placing of code and pages alone, however calm each is. */
    private static final double LEAST_NOISE = 0.12;

    private static final List<String> SHAPE = List.of(
            "kernel",
            "packets",
            "weight",
            "packetSize",
            "dataShards",
            "parityShards",
            "shardSize",
            "parity",
            "threads",
            "workingSetBytes");

    /** Rows that differ only in these are compared, if there is no other. */
    private static final List<String> VARIANT = List.of("isa", "calls", "buffers");

    /** For fields that older runs lack. */
    private static final Map<String, String> IMPLIED = Map.of("threads", "1", "workingSetBytes", "0");

    private final List<JsonObject> old;

    /**
     * How one direction of a row has changed.
     *
     * @param ratio the new speed over the old
     * @param limit the furthest ratio, on the same side of 1, that noise could explain
     * @param isDoubtful whether the lower figure was not steady, and so may be too low
     */
    record Change(ContenderProcess.Work work, double ratio, double limit, boolean isDoubtful) {
        boolean exceedsNoise() {
            return ratio > 1 ? ratio > limit : ratio < limit;
        }
    }

    private Comparison(List<JsonObject> old) {
        this.old = old;
    }

    static Comparison read(InputStream input) throws IOException {
        String text =
                SavedText.decodeUnicode(SavedText.readBytes(input, MAX_BYTES)).orElse("");
        try {
            JsonElement results = JsonParser.parseString(text).getAsJsonObject().get("results");
            List<JsonObject> rows = results == null
                    ? List.of()
                    : results.getAsJsonArray().asList().stream()
                            .map(JsonElement::getAsJsonObject)
                            .toList();
            if (!rows.isEmpty() && rows.stream().allMatch(row -> number(row, "copyBytesPerSecond") > 0)) {
                return new Comparison(rows);
            }
        } catch (JsonParseException | IllegalStateException e) {
            throw new IOException("this is not the output of bxor bench --json", e);
        }
        throw new IOException("this holds no results of bxor bench --json");
    }

    private static double number(JsonObject row, String field) {
        JsonElement value = row.get(field);
        return value != null
                        && value.isJsonPrimitive()
                        && value.getAsJsonPrimitive().isNumber()
                ? value.getAsDouble()
                : Double.NaN;
    }

    private static boolean agree(JsonObject row, Map<String, @Nullable Object> fresh, List<String> fields) {
        return fields.stream().allMatch(field -> {
            JsonElement value = row.get(field);
            return (value != null && value.isJsonPrimitive()
                            ? value.getAsString()
                            : IMPLIED.getOrDefault(field, "null"))
                    .equals(String.valueOf(fresh.get(field)));
        });
    }

    /** None if the earlier run lacks the row. */
    List<Change> changesOf(BenchResult result) {
        Map<String, @Nullable Object> fresh = result.json();
        List<JsonObject> alike =
                old.stream().filter(row -> agree(row, fresh, SHAPE)).toList();
        Optional<JsonObject> match = alike.stream()
                .filter(row -> alike.size() == 1 || agree(row, fresh, VARIANT))
                .findFirst();
        return match.stream()
                .flatMap(row -> BenchResult.DIRECTIONS.stream().map(work -> change(row, result, work)))
                .filter(change -> Double.isFinite(change.ratio))
                .toList();
    }

    /**
     * When a shared machine changes pace, the copy shows it. A kernel needs more of the core than the copy does, so a busy neighbour moves it
     * further: by up to about the square of the copy's ratio.
     */
    private static Change change(JsonObject row, BenchResult result, ContenderProcess.Work work) {
        double ratio = result.speed(work) / number(row, Words.name(work) + "BytesPerSecond");
        double pace = Math.pow(result.speed(ContenderProcess.Work.COPY) / number(row, "copyBytesPerSecond"), 2);
        double oldSpread = number(row, Words.name(work) + "Spread");
        double noise = Math.max(
                LEAST_NOISE,
                Math.hypot(result.spread(work), Double.isNaN(oldSpread) ? result.spread(work) : oldSpread));
        double limit = ratio > 1 ? Math.max(1, pace) * (1 + noise) : Math.min(1, pace) / (1 + noise);
        boolean isDoubtful = ratio > 1
                ? new JsonPrimitive(false).equals(row.get("steady"))
                : result.timeToSteady().isEmpty();
        return new Change(work, ratio, limit, isDoubtful);
    }

    void addTo(Map<String, @Nullable Object> fields, BenchResult result) {
        List<Change> changes = changesOf(result);
        for (ContenderProcess.Work work : BenchResult.DIRECTIONS) {
            Optional<Change> change =
                    changes.stream().filter(each -> each.work == work).findFirst();
            fields.put(
                    Words.name(work) + "RatioToOld",
                    change.map(each -> BenchResult.rounded(each.ratio)).orElse(null));
            fields.put(
                    Words.name(work) + "ExceedsNoise",
                    change.map(Change::exceedsNoise).orElse(null));
        }
    }

    List<String> text(List<BenchResult> results) {
        List<String> lines = new ArrayList<>(List.of(""));
        int compared = 0;
        for (BenchResult result : results) {
            for (Change change : changesOf(result)) {
                compared++;
                if (change.exceedsNoise()) {
                    lines.add(String.format(
                            Locale.ROOT,
                            "%s: %s, %s, %d bytes, %s, %s: %.2f of the earlier speed; noise could explain %.2f%s",
                            change.ratio > 1 ? "faster" : "slower",
                            result.entrant(),
                            BenchResult.nameOf(result.shape()),
                            result.shape().size(),
                            Words.name(result.shape().layout()),
                            Words.name(change.work),
                            change.ratio,
                            change.limit,
                            change.isDoubtful ? ", but the lower figure was not steady" : ""));
                }
            }
        }
        lines.add(
                compared == 0
                        ? "The earlier run has none of these rows."
                        : (lines.size() - 1) + " of " + Words.count(compared, "figure")
                                + " differ from the earlier run by more than the noise.");
        return lines;
    }
}
