package org.bxor.cli.bench;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.bxor.cli.contest.ContenderProcess;
import org.bxor.cli.contest.Entrant;
import org.bxor.cli.contest.Shape;
import org.bxor.cli.contest.Spread;
import org.bxor.cli.terminal.JsonFields;
import org.bxor.cli.terminal.Words;
import org.bxor.erasure.Parity;
import org.jspecify.annotations.Nullable;

/**
 * The figures of one contender on one shape, in source bytes a second.
 *
 * @param shape with the buffers that the contender really had
 * @param speeds without the work that it declined
 * @param isal for each direction, the best of ISA-L's ways
 * @param timeToSteady that of the slower direction; empty if either was not steady
 */
record BenchResult(
        Entrant entrant,
        String detail,
        Shape shape,
        Map<ContenderProcess.Work, Spread> speeds,
        Map<ContenderProcess.Work, Double> isal,
        Optional<Duration> timeToSteady) {
    static final List<ContenderProcess.Work> DIRECTIONS =
            List.of(ContenderProcess.Work.ENCODE, ContenderProcess.Work.DECODE);

    /** NaN if it was not measured. */
    double speed(ContenderProcess.Work work) {
        Spread spread = speeds.get(work);
        return spread == null ? Double.NaN : spread.median();
    }

    double spread(ContenderProcess.Work work) {
        Spread spread = speeds.get(work);
        return spread == null ? Double.NaN : spread.relative();
    }

    double ofCopy(ContenderProcess.Work work) {
        return speed(work) / speed(ContenderProcess.Work.COPY);
    }

    /** By which contenders are ranked: the speed of a round trip, or of the one direction that it takes. */
    double score() {
        return scoreOf(DIRECTIONS.stream().filter(speeds::containsKey).map(this::speed));
    }

    static double scoreOf(Stream<Double> directions) {
        return 1 / directions.mapToDouble(speed -> 1 / speed).average().orElseThrow();
    }

    private @Nullable String inDetail(List<String> names) {
        return entrant.file() != null || !entrant.name().equals("native")
                ? null
                : names.stream()
                        .filter(name -> detail.toLowerCase(Locale.ROOT).contains(" " + name + ","))
                        .findFirst()
                        .orElse(null);
    }

    /** The fields that tell one row from another, and then its figures. */
    Map<String, @Nullable Object> json() {
        JsonFields fields = new JsonFields().and("kernel", entrant.name());
        Parity parity = shape.parity();
        if (parity == null) {
            fields.and("packets", shape.count()).and("weight", shape.weight()).and("packetSize", shape.size());
        } else {
            fields.and("dataShards", shape.count())
                    .and("parityShards", shape.weight())
                    .and("shardSize", shape.size())
                    .and("parity", Words.name(parity));
        }
        fields.and("isa", inDetail(Entrant.INSTRUCTION_SETS))
                .and("calls", inDetail(Entrant.CALLS))
                .and("buffers", Words.name(shape.layout()))
                .and("threads", shape.threads())
                .and("workingSetBytes", shape.workingSet());
        for (ContenderProcess.Work work : ContenderProcess.Work.values()) {
            fields.and(Words.name(work) + "BytesPerSecond", whole(speed(work)))
                    .and(Words.name(work) + "Spread", rounded(spread(work)));
        }
        DIRECTIONS.forEach(work -> fields.and(Words.name(work) + "RatioToCopy", rounded(ofCopy(work))));
        return fields.and(
                        "isalEncodeBytesPerSecond", whole(isal.getOrDefault(ContenderProcess.Work.ENCODE, Double.NaN)))
                .and("isalDecodeBytesPerSecond", whole(isal.getOrDefault(ContenderProcess.Work.DECODE, Double.NaN)))
                .and("steady", timeToSteady.isPresent())
                .and(
                        "secondsToSteady",
                        timeToSteady.map(time -> time.toMillis() / 1e3).orElse(null))
                .and("detail", detail)
                .map();
    }

    private static @Nullable Long whole(double value) {
        return Double.isNaN(value) ? null : (Long) (long) value;
    }

    static @Nullable Double rounded(double value) {
        return Double.isNaN(value) ? null : (Double) (Math.round(value * 1e4) / 1e4);
    }

    /** Names a code, and those settings that are not the usual ones. */
    static String nameOf(Shape shape) {
        Parity parity = shape.parity();
        return (parity == null
                        ? shape.count() + " packets, weight " + shape.weight()
                        : shape.count() + "+" + shape.weight() + " " + Words.name(parity))
                + (shape.threads() == 1 ? "" : ", " + shape.threads() + " threads");
    }

    static String giga(double bytesPerSecond) {
        return Double.isNaN(bytesPerSecond) ? "-" : String.format(Locale.ROOT, "%.2f", bytesPerSecond / 1e9);
    }
}
