package org.bxor.cli.contest;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.bxor.internal.background.Daemons;
import org.jspecify.annotations.Nullable;

/** One thread's buffers and calls, for one shape. */
final class ThreadWork implements AutoCloseable {
    /** Where the system puts pages changes a speed by tens of percent, so turns go round several sets of buffers. */
    private static final int PLACEMENTS = 5;

    private static final long WORTH_PLACING_AGAIN = 32 << 20;

    private final Shape shape;
    private final Packets[] inputs;

    /** As many as the inputs, so that a copy has the same buffers. More parity shards than that have their own. */
    private final Packets[] targets;

    private final Map<ContenderProcess.Work, Timed> timed = new LinkedHashMap<>();

    private final class Timed implements Task {
        final @Nullable Product product;
        final Contender.@Nullable Coder coder;
        final Packets[] outputs;
        final Task[] calls = new Task[inputs.length];
        final Stopwatch watch = new Stopwatch(this, shape.bytes(), System::nanoTime);
        int next;

        Timed(@Nullable Product product, Contender.@Nullable Coder coder, Packets[] outputs) {
            this.product = product;
            this.coder = coder;
            this.outputs = outputs;
            Arrays.setAll(
                    calls, i -> coder == null ? () -> inputs[i].copyTo(outputs[i]) : coder.on(inputs[i], outputs[i]));
        }

        @Override
        public void run() throws Throwable {
            calls[next].run();
            if (shape.workingSet() > 0) {
                advance();
            }
        }

        void advance() {
            next = next + 1 == calls.length ? 0 : next + 1;
        }
    }

    ThreadWork(Shape shape) {
        this.shape = shape;
        long sets = shape.workingSet() > 0
                ? shape.workingSet() / shape.threads() / shape.footprint()
                : Math.min(PLACEMENTS, WORTH_PLACING_AGAIN / shape.footprint());
        inputs = allocate((int) Math.max(1, sets), shape.count());
        targets = allocate(inputs.length, shape.count());
        timed.put(ContenderProcess.Work.COPY, new Timed(null, null, targets));
    }

    private Packets[] allocate(int sets, int count) {
        SplittableRandom random = new SplittableRandom();
        return Stream.generate(() -> new Packets(count, shape.size(), shape.layout(), random))
                .limit(sets)
                .toArray(Packets[]::new);
    }

    void add(Product product, Contender.Coder coder) throws Throwable {
        int count = product.outputs();
        Packets[] outputs = count > shape.count()
                ? allocate(inputs.length, count)
                : count == shape.count()
                        ? targets
                        : Stream.of(targets)
                                .map(all -> new Packets(Arrays.copyOf(all.each(), count)))
                                .toArray(Packets[]::new);
        Timed added = new Timed(product, coder, outputs);
        timed.put(product.encodes() ? ContenderProcess.Work.ENCODE : ContenderProcess.Work.DECODE, added);
        // So that a codec has met its loss pattern before it is tuned.
        added.run();
    }

    boolean does(ContenderProcess.Work work) {
        return timed.containsKey(work);
    }

    /** Returns the time that the speed took to settle, if it has. */
    Optional<Duration> warm(ContenderProcess.Work work, Duration allowed) {
        Timed warmed = requireNonNull(timed.get(work));
        Contender.Coder coder = warmed.coder;
        // Beside the calls, as it would be in a service, so that the time to get steady is a service's too.
        Thread tuning = new Daemons("bxor-warm-up").newThread(coder == null ? () -> {} : coder::warmUp);
        tuning.start();
        try {
            return warmed.watch
                    .read(() -> !tuning.isAlive(), allowed, Duration.ZERO)
                    .timeToSteady();
        } finally {
            tuning.interrupt();
        }
    }

    double turn(ContenderProcess.Work work, long nanos) throws Throwable {
        Timed turn = requireNonNull(timed.get(work));
        turn.advance();
        // This call brings the buffers back into the caches.
        turn.run();
        return turn.watch.bytesPerSecond(nanos);
    }

    /** Works until a time of the clock, and returns the source bytes that it has done. */
    double bytesUntil(ContenderProcess.Work work, long deadline) {
        Timed turn = requireNonNull(timed.get(work));
        turn.advance();
        long start = System.nanoTime();
        return turn.watch.bytesPerSecond(Math.max(1, deadline - start)) * (System.nanoTime() - start) / 1e9;
    }

    /** Checks what the calls write now that they are warm, and returns what the coders have to say. */
    List<String> finish(boolean hasReference) throws Throwable {
        List<String> notes = new ArrayList<>();
        for (Timed each : timed.values()) {
            if (each.product != null && each.coder != null) {
                inputs[0].copyTo(targets[0]);
                each.calls[0].run();
                if (hasReference) {
                    KernelCheck.compare(each.product, inputs[0], each.outputs[0]);
                }
                notes.add(each.coder.note());
            }
        }
        notes.removeIf(String::isEmpty);
        return notes;
    }

    @Override
    public void close() {
        timed.values().stream().map(each -> each.coder).filter(Objects::nonNull).forEach(Contender.Coder::close);
    }
}
