package org.bxor.cli.contest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bxor.BalancedCode;
import org.bxor.KernelUnavailableException;
import org.bxor.cli.terminal.Failures;
import org.bxor.erasure.Parity;
import org.bxor.internal.background.Daemons;

/** The JVM of one contender. It answers each line that its {@link ContenderProcess} sends with one line. */
public final class ContenderMain {
    private final Entrant entrant;
    private final Contender contender;
    private final List<ThreadWork> lanes = new ArrayList<>();
    private final ExecutorService threads = Executors.newCachedThreadPool(new Daemons("bxor-bench"));
    private boolean hasReference;

    private ContenderMain(Entrant entrant, Contender contender) {
        this.entrant = entrant;
        this.contender = contender;
    }

    /** Takes the mark that tells an answer from what a kernel prints, a folder of its own, and the entrant. */
    public static void main(String[] args) {
        PrintStream out = new PrintStream(new FileOutputStream(FileDescriptor.out), false, UTF_8);
        BlockingQueue<String> requests = new LinkedBlockingQueue<>();
        new Daemons("bxor-requests")
                .newThread(() -> {
                    new BufferedReader(new InputStreamReader(System.in, UTF_8))
                            .lines()
                            .forEach(requests::add);
                    // The command has gone, and a kernel that hangs must not outlive it.
                    Runtime.getRuntime().halt(0);
                })
                .start();
        Consumer<String> answer = line -> {
            out.print("\n" + args[0] + line.replaceAll("\\s+", " ") + "\n");
            out.flush();
        };
        try {
            Entrant entrant = Entrant.parse(args[2]);
            ContenderMain rival = new ContenderMain(entrant, entrant.load(Path.of(args[1])));
            answer.accept(ContenderProcess.DONE + rival.contender.detail());
            while (true) {
                answer.accept(
                        ContenderProcess.DONE + rival.serve(requests.take().split(" ", 2)));
            }
        } catch (Throwable t) {
            answer.accept(ContenderProcess.FAILED
                    + describe(t instanceof ExecutionException && t.getCause() != null ? t.getCause() : t));
            Runtime.getRuntime().halt(1);
        }
    }

    private static String describe(Throwable thrown) {
        if (thrown instanceof ContenderFailure || thrown instanceof KernelUnavailableException) {
            return String.valueOf(thrown.getMessage());
        }
        StackTraceElement[] trace = thrown.getStackTrace();
        return thrown instanceof OutOfMemoryError
                ? Failures.describe(thrown)
                : "it throws " + thrown + (trace.length == 0 ? "" : " at " + trace[0]);
    }

    private String serve(String[] request) throws Throwable {
        if (request[0].equals("prepare")) {
            return prepare(Shape.parse(request[1]));
        }
        if (request[0].equals("finish")) {
            return finish();
        }
        ContenderProcess.Work work = ContenderProcess.Work.valueOf(request[1].split(" ", 0)[0]);
        long nanos = Long.parseLong(request[1].split(" ", 0)[1]);
        return request[0].equals("warm")
                ? String.valueOf(lanes.get(0)
                        .warm(work, Duration.ofNanos(nanos))
                        .map(Duration::toNanos)
                        .orElse(-1L))
                : String.valueOf(turn(work, nanos));
    }

    /** Returns the work that the contender takes. */
    private String prepare(Shape shape) throws Throwable {
        hasReference = !entrant.isIsal() || shape.parity() != Parity.INTERLEAVED;
        BalancedCode code = shape.parity() == null ? shape.code() : null;
        for (Product product : List.of(new Product(shape, code, true), new Product(shape, code, false))) {
            for (int thread = 0; thread < shape.threads(); thread++) {
                Contender.Coder coder = contender.prepare(product);
                if (coder == null && thread > 0) {
                    throw new ContenderFailure("it declines a matrix that it took for another thread");
                } else if (coder == null) {
                    break;
                }
                if (entrant.file() != null && thread == 0) {
                    KernelCheck.probe(product, coder);
                }
                if (lanes.size() == thread) {
                    lanes.add(new ThreadWork(shape));
                }
                lanes.get(thread).add(product, coder);
            }
        }
        return Stream.of(ContenderProcess.Work.values())
                .filter(work -> !lanes.isEmpty() && lanes.get(0).does(work))
                .map(ContenderProcess.Work::name)
                .collect(Collectors.joining(" "));
    }

    private double turn(ContenderProcess.Work work, long nanos) throws Throwable {
        if (lanes.size() == 1) {
            return lanes.get(0).turn(work, nanos);
        }
        // The bytes of all over the time of all, since threads that do not overlap must not add up.
        long start = System.nanoTime();
        List<Future<Double>> running = new ArrayList<>();
        for (ThreadWork lane : lanes) {
            running.add(threads.submit(() -> lane.bytesUntil(work, start + nanos)));
        }
        double bytes = 0;
        for (Future<Double> done : running) {
            bytes += done.get();
        }
        return 1e9 * bytes / (System.nanoTime() - start);
    }

    private String finish() throws Throwable {
        List<String> notes = new ArrayList<>();
        for (ThreadWork lane : lanes) {
            notes.addAll(lane.finish(hasReference));
            lane.close();
        }
        lanes.clear();
        // Now, so that the buffers are not freed during a turn.
        System.gc();
        return notes.stream().distinct().collect(Collectors.joining("; "));
    }
}
