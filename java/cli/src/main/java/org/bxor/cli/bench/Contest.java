package org.bxor.cli.bench;

import static org.bxor.internal.math.Integers.clamp;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.bxor.cli.contest.ContenderFailure;
import org.bxor.cli.contest.ContenderProcess;
import org.bxor.cli.contest.Entrant;
import org.bxor.cli.contest.Shape;
import org.bxor.cli.contest.Spread;
import org.bxor.cli.contest.Turns;
import org.bxor.cli.terminal.Terminal;
import org.bxor.erasure.Parity;

/** Measures the entrants on one shape after another, within the time allowed. One that fails is named, and drops out with all its figures. */
final class Contest implements AutoCloseable {
    private static final int ROUNDS = 25;
    private static final long SHORTEST_TURN_NANOS = 200_000;
    private static final long LONGEST_TURN_NANOS = 5_000_000;

    /** Of the time allowed. The rest is for starting, checking and warming. */
    private static final double MEASURED_PART = 0.3;

    private final Map<ContenderProcess, String> details = new LinkedHashMap<>();
    private final Map<Entrant, String> failures = new LinkedHashMap<>();
    private final List<BenchResult> results = new ArrayList<>();
    private final Terminal terminal;
    private final long deadline;
    private final long turnNanos;
    private int shapesLeft;

    private record Turn(ContenderProcess rival, ContenderProcess.Work work) {}

    Contest(List<Entrant> entrants, int shapes, Duration allowed, Terminal terminal) throws IOException {
        this.terminal = terminal;
        deadline = System.nanoTime() + allowed.toNanos();
        shapesLeft = shapes;
        long turns = (long) shapes * entrants.size() * ROUNDS * ContenderProcess.Work.values().length;
        turnNanos = clamp((long) (MEASURED_PART * allowed.toNanos() / turns), SHORTEST_TURN_NANOS, LONGEST_TURN_NANOS);
        for (Entrant entrant : entrants) {
            details.put(new ContenderProcess(entrant), "");
        }
        running().forEach(rival -> attempt(rival, () -> details.put(rival, rival.detail())));
    }

    private List<ContenderProcess> running() {
        return details.keySet().stream()
                .filter(rival -> !failures.containsKey(rival.entrant()))
                .toList();
    }

    private <T> Optional<T> attempt(ContenderProcess rival, Supplier<T> step) {
        try {
            return failures.containsKey(rival.entrant()) ? Optional.empty() : Optional.ofNullable(step.get());
        } catch (ContenderFailure failure) {
            failures.put(rival.entrant(), String.valueOf(failure.getMessage()));
            terminal.warn(rival.entrant() + " is not ranked: " + failure.getMessage());
            results.removeIf(result -> result.entrant().equals(rival.entrant()));
            return Optional.empty();
        }
    }

    /** Returns the rows of this shape. A user's kernel that has had the same buffers for an earlier one has none. */
    List<BenchResult> measure(Shape asked) {
        Map<Turn, DoubleSupplier> turns = new LinkedHashMap<>();
        Map<ContenderProcess, Optional<Duration>> steady = new LinkedHashMap<>();
        List<ContenderProcess> rivals = running();
        Duration turn = Duration.ofNanos(asked.threads() == 1 ? turnNanos : 4 * turnNanos);
        Duration toMeasure = turn.multipliedBy((long) ROUNDS * ContenderProcess.Work.values().length * rivals.size());
        for (ContenderProcess rival : rivals) {
            Shape shape = asked.on(rival.entrant().layoutFor(asked.layout()));
            if (rival.entrant().file() != null
                    && (shape.parity() == Parity.INTERLEAVED || isMeasured(rival.entrant(), shape))) {
                continue;
            }
            // The first shape of a code does most of its warming, so each may use much of what is left.
            Duration spare = Duration.ofNanos(deadline - System.nanoTime()).minus(toMeasure.multipliedBy(shapesLeft));
            for (ContenderProcess.Work work :
                    attempt(rival, () -> rival.prepare(shape)).orElse(List.of())) {
                boolean isRanked =
                        work != ContenderProcess.Work.COPY && !rival.entrant().isIsal();
                Duration toWarm = spare.isNegative() || !isRanked ? Duration.ZERO : spare.dividedBy(4);
                Optional<Duration> time =
                        attempt(rival, () -> rival.warm(work, toWarm)).flatMap(settled -> settled);
                if (isRanked) {
                    steady.merge(
                            rival, time, (one, other) -> one.flatMap(a -> other.map(b -> a.compareTo(b) > 0 ? a : b)));
                }
                if (work != ContenderProcess.Work.COPY || !rival.entrant().isIsal()) {
                    turns.put(
                            new Turn(rival, work),
                            () -> attempt(rival, () -> rival.turn(work, turn)).orElse(Double.NaN));
                }
            }
        }
        shapesLeft--;
        return rowsOf(asked, Turns.take(turns, ROUNDS, toMeasure.multipliedBy(2)), steady);
    }

    private boolean isMeasured(Entrant entrant, Shape shape) {
        return results.stream()
                .anyMatch(result ->
                        result.entrant().equals(entrant) && result.shape().equals(shape));
    }

    private List<BenchResult> rowsOf(
            Shape asked, Map<Turn, Spread> speeds, Map<ContenderProcess, Optional<Duration>> steady) {
        Map<ContenderProcess, String> notes = new LinkedHashMap<>();
        running().forEach(rival -> attempt(rival, rival::finish).ifPresent(note -> notes.put(rival, note)));
        Map<ContenderProcess.Work, Double> isal = new HashMap<>();
        Map<ContenderProcess, Map<ContenderProcess.Work, Spread>> byRival = new LinkedHashMap<>();
        speeds.forEach((turn, spread) -> {
            if (notes.containsKey(turn.rival) && turn.rival.entrant().isIsal()) {
                isal.merge(turn.work, spread.median(), Math::max);
            } else if (notes.containsKey(turn.rival)) {
                byRival.computeIfAbsent(turn.rival, unused -> new HashMap<>()).put(turn.work, spread);
            }
        });
        List<BenchResult> rows = new ArrayList<>();
        byRival.forEach((rival, spreads) -> {
            String note = notes.getOrDefault(rival, "");
            rows.add(new BenchResult(
                    rival.entrant(),
                    details.get(rival) + (note.isEmpty() ? "" : "; " + note),
                    asked.on(rival.entrant().layoutFor(asked.layout())),
                    spreads,
                    isal,
                    steady.getOrDefault(rival, Optional.empty())));
        });
        results.addAll(rows);
        return rows;
    }

    List<BenchResult> results() {
        return List.copyOf(results);
    }

    Map<Entrant, String> failures() {
        return failures;
    }

    @Override
    public void close() {
        details.keySet().forEach(ContenderProcess::close);
    }
}
