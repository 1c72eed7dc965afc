package org.bxor.transport.internal.spare;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.bxor.network.Hop;
import org.bxor.network.Plan;
import org.bxor.network.internal.graph.NodeLists;
import org.bxor.transport.internal.flow.GenerationBuffer;
import org.bxor.transport.internal.flow.SinkOutput;
import org.bxor.transport.internal.flow.SourceInput;
import org.bxor.transport.internal.flow.Traffic;
import org.bxor.transport.internal.link.NodeLoop;
import org.bxor.transport.internal.link.Route;
import org.jspecify.annotations.Nullable;

/**
 * One node of a plan with spares. No link holds it up: the source goes by what the sinks have decoded, of which news comes by any
 * path. A node ends once the sinks behind it have, or it has not heard of them or of the source for the timeout.
 */
public final class SpareTraffic implements Traffic {
    private static final int NO_PARTY = -1;
    /** A short transfer waits so long for a spare path that has not come up, whose relays would else wait in vain for all of theirs. */
    private static final Duration FOR_LATECOMERS = Duration.ofSeconds(2);

    private final NodeLoop node;
    private final Plan plan;
    private final TransferProgress progress;
    private final SlowSinks slowSinks;
    private final Window window = new Window();
    private final int ownParty;
    /** The sinks behind this node, and itself if it is one. */
    private final int[] served;

    private final Map<Integer, SpareReceiver> inbound = new TreeMap<>();
    private final List<SpareSender> outbound = new ArrayList<>();
    private final List<SpareHopEnd> ends = new ArrayList<>();
    private final @Nullable SourceInput input;
    private final @Nullable SinkOutput output;
    private final @Nullable SpareSink sink;
    private long lastAdvance = System.nanoTime();
    private long advances;
    private long sinceOpened;
    private long sinceSettled;
    private List<String> lostLinks = List.of();
    private Optional<String> failure = Optional.empty();
    private boolean over;

    public SpareTraffic(NodeLoop node, String name, @Nullable SourceInput input, @Nullable SinkOutput output) {
        this.node = node;
        this.input = input;
        this.output = output;
        plan = node.framing().plan();
        progress = new TransferProgress(plan.sinks().size(), node.settings().timeout());
        slowSinks = new SlowSinks(progress, node.settings());
        ownParty = input != null
                ? TransferProgress.SOURCE
                : output != null ? 1 + plan.sinks().indexOf(name) : NO_PARTY;
        node.framing()
                .hopsWhere(hop -> hop.to().equals(name))
                .forEach(hop -> inbound.put(hop, new SpareReceiver(node, hop, progress, ownParty, window)));
        List<BitSet> behind = sinksBehindHops(plan);
        BitSet all = new BitSet();
        for (int hop : node.framing().hopsWhere(hop -> hop.from().equals(name))) {
            List<SpareReceiver> inputs =
                    plan.hops().get(hop).inputs().stream().map(this::receiver).toList();
            outbound.add(new SpareSender(
                    node,
                    hop,
                    progress,
                    ownParty,
                    window,
                    inputs,
                    behind.get(hop).stream().toArray()));
            all.or(behind.get(hop));
        }
        if (output != null) {
            all.set(ownParty);
        }
        served = all.stream().toArray();
        ends.addAll(inbound.values());
        ends.addAll(outbound);
        sink = output == null ? null : new SpareSink(node, output, window);
        if (input != null) {
            input.connect(this::take);
        }
    }

    /** For each hop, the parties whose packets may depend on it. */
    private static List<BitSet> sinksBehindHops(Plan plan) {
        List<BitSet> behind =
                Stream.generate(BitSet::new).limit(plan.hops().size()).toList();
        List<String> sinks = plan.sinks();
        for (int index = behind.size() - 1; index >= 0; index--) {
            Hop hop = plan.hops().get(index);
            if (sinks.contains(hop.to())) {
                behind.get(index).set(1 + sinks.indexOf(hop.to()));
            }
            for (int input : hop.inputs()) {
                behind.get(input).or(behind.get(index));
            }
        }
        return behind;
    }

    private void take(GenerationBuffer generation) {
        window.put(Window.OWN_INPUT, new HeldFrame(generation, ByteBuffer.allocate(0), true));
        progress.set(TransferProgress.SOURCE, window.end());
        node.pump();
    }

    @Override
    public SpareReceiver receiver(int hop) {
        return requireNonNull(inbound.get(hop));
    }

    List<SpareSender> senders() {
        return outbound;
    }

    @Override
    public void dial(Map<Integer, Route> routes) {
        outbound.forEach(sender -> sender.dialer.dial(requireNonNull(routes.get(sender.hop))));
    }

    @Override
    public void move() {
        if (over) {
            return;
        }
        if (sink != null && !progress.hasEnded(ownParty)) {
            sink.move();
            if (sink.next() > progress.state(ownParty)) {
                progress.set(ownParty, sink.next());
            }
        }
        long needed = progress.firstNeededBy(served);
        window.dropBefore(needed);
        if (input != null && needed != TransferProgress.COMPLETE) {
            input.allow(needed + Window.SIZE);
        }
        outbound.forEach(SpareSender::move);
        inbound.values().forEach(receiver -> receiver.tellNews(false));
        endIfSettled();
    }

    @Override
    public void tick() {
        if (over) {
            return;
        }
        if (ownParty != NO_PARTY) {
            progress.set(ownParty, progress.state(ownParty));
        }
        ends.forEach(SpareHopEnd::tick);
        if (inbound.values().stream().anyMatch(SpareReceiver::isFlowing)) {
            // On a slow link the source's heartbeats wait behind its frames.
            progress.hear(TransferProgress.SOURCE);
            lastAdvance = System.nanoTime();
        }
        slowSinks.tick();
        if (input != null) {
            slowSinks.giveUpSilentOnes();
        }
        if (sink != null && output != null && !sink.tookLast() && !progress.hasEnded(ownParty)) {
            whyStuck(sink, output).ifPresent(this::failOutput);
        }
        node.pump();
    }

    /** Waiting for the source's input, or for this sink's own output, is no fault of a link's. */
    private Optional<String> whyStuck(SpareSink sink, SinkOutput output) {
        long now = System.nanoTime();
        long all = sink.next() * (plan.packets() + 1)
                + sink.bestRank()
                + inbound.values().stream().mapToLong(SpareReceiver::end).sum();
        if (all > advances
                || !output.hasRoom()
                || Math.max(window.end(), progress.state(TransferProgress.SOURCE)) <= sink.next()) {
            advances = all;
            lastAdvance = now;
        }
        if (sink.next() < window.end() - Window.SIZE) {
            return Optional.of("this sink was out of reach for too long, and the others have gone on");
        }
        Duration longest = slowSinks.longestStandstill(ownParty);
        return now - lastAdvance > longest.toNanos()
                ? Optional.of(
                        "more links are lost than the plan has spares: for %d s, generation %d has had only %d of its %d packets"
                                .formatted(longest.toSeconds(), sink.next(), sink.bestRank(), plan.packets()))
                : Optional.empty();
    }

    private void failOutput(String why) {
        progress.set(ownParty, TransferProgress.FAILED);
        requireNonNull(output).fail(withLosses(why));
    }

    private String withLosses(String why) {
        return Stream.concat(Stream.of(why), losses().stream()).collect(joining("; "));
    }

    private List<String> losses() {
        return ends.stream().flatMap(end -> end.loss().stream()).distinct().toList();
    }

    /** How the sinks have ended must reach the source, so a node stays until one before it shows that it knows. */
    private void endIfSettled() {
        long now = System.nanoTime();
        sinceOpened = sinceOpened == 0 && node.hasOpening() ? now : sinceOpened;
        boolean sourceIsGone = input == null && progress.isSettled(TransferProgress.SOURCE);
        if (sourceIsGone && sink != null && !sink.tookLast() && !progress.hasEnded(ownParty)) {
            failOutput(whySourceIsGone());
        }
        boolean ownHasEnded = sink == null || progress.hasEnded(ownParty);
        if (!ownHasEnded || !(sourceIsGone || Arrays.stream(served).allMatch(progress::isSettled))) {
            sinceSettled = 0;
            return;
        }
        sinceSettled = sinceSettled == 0 ? now : sinceSettled;
        boolean isKnown =
                input != null || inbound.values().stream().anyMatch(receiver -> receiver.peerKnowsEndsOf(served));
        boolean awaitsLatecomer = sinceOpened != 0
                && now - sinceOpened < FOR_LATECOMERS.toNanos()
                && !ends.stream().allMatch(end -> end.hasBeenUp() || end.peerHasEnded);
        if (sourceIsGone
                || (isKnown && !awaitsLatecomer)
                || now - sinceSettled > node.settings().patience().toNanos()) {
            failure = verdict(sourceIsGone).map(this::withLosses);
            end(false);
        }
    }

    private String whySourceIsGone() {
        return progress.hasEnded(TransferProgress.SOURCE)
                ? "the source has failed, or was stopped"
                : "nothing has been heard of the source for "
                        + node.settings().timeout().toSeconds() + " s";
    }

    private Optional<String> verdict(boolean sourceIsGone) {
        List<String> unconfirmed = Arrays.stream(served)
                .filter(party -> progress.state(party) != TransferProgress.COMPLETE)
                .mapToObj(party -> plan.sinks().get(party - 1))
                .toList();
        return unconfirmed.isEmpty()
                ? Optional.empty()
                : Optional.of((sourceIsGone ? whySourceIsGone() + "; " : "")
                        + (unconfirmed.size() == 1 ? "the sink " : "the sinks ") + NodeLists.some(unconfirmed)
                        + " did not confirm the transfer");
    }

    private void end(boolean wasStopped) {
        over = true;
        lostLinks = losses();
        outbound.forEach(sender -> sender.finish(wasStopped));
        boolean gaveUp = input == null && progress.isSettled(TransferProgress.SOURCE) && failure.isPresent();
        inbound.values().forEach(receiver -> receiver.finish(wasStopped || gaveUp));
        window.dropBefore(TransferProgress.COMPLETE);
        if (input != null) {
            input.stop();
        }
    }

    @Override
    public boolean isOver() {
        return over;
    }

    @Override
    public void outputEnded(boolean isComplete) {
        progress.set(ownParty, isComplete ? TransferProgress.COMPLETE : TransferProgress.FAILED);
    }

    @Override
    public boolean passesOn() {
        return !over
                && !progress.isSettled(TransferProgress.SOURCE)
                && Arrays.stream(served).anyMatch(party -> party != ownParty && !progress.isSettled(party));
    }

    @Override
    public void cancel() {
        if (!over) {
            if (ownParty != NO_PARTY) {
                progress.set(ownParty, TransferProgress.FAILED);
            }
            end(true);
        }
    }

    @Override
    public List<String> lostLinks() {
        return lostLinks;
    }

    @Override
    public Optional<String> failure() {
        return failure;
    }

    @Override
    public long busiestHopBytes() {
        return inbound.values().stream()
                .mapToLong(receiver -> receiver.link.bytesRead())
                .max()
                .orElse(0);
    }
}
