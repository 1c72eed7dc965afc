package org.bxor.network;

import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.bxor.internal.text.Printable;
import org.bxor.network.internal.audit.LossCheck;
import org.bxor.network.internal.audit.TapAudit;
import org.bxor.network.internal.audit.TapTargets;
import org.bxor.network.internal.code.CodeSearch;
import org.bxor.network.internal.code.InvalidPlanException;
import org.bxor.network.internal.code.Schedule;
import org.bxor.network.internal.code.SinkAdder;
import org.bxor.network.internal.code.Terms;
import org.bxor.network.internal.draw.Drawing;
import org.bxor.network.internal.graph.Arcs;
import org.bxor.network.internal.graph.Limits;
import org.bxor.network.internal.graph.MaxFlows;
import org.bxor.network.internal.graph.NodeLists;
import org.bxor.network.internal.graph.Rows;
import org.bxor.network.internal.graph.Scale;
import org.bxor.network.internal.graph.WorstLoss;
import org.bxor.network.internal.store.PlanReader;
import org.bxor.network.internal.store.PlanWriter;
import org.jspecify.annotations.Nullable;

/**
 * A multicast that is verified to work: every hop fits its link and is made from what its sender holds, and every sink
 * can decode. Immutable and thread-safe.
 */
public final class Plan {
    private final Schedule schedule;
    private final MaxFlows flows;
    private final Terms terms;
    private final LossCheck losses;
    // Audits can take a second, and running a plan needs neither. A race only repeats the work.
    private volatile @Nullable Secrecy<Integer> linkSecrecy;
    private volatile @Nullable Secrecy<String> relaySecrecy;

    /** Throws if a sink does not outlive a loss that the terms promise. */
    Plan(Schedule schedule, Terms terms) {
        this.schedule = schedule;
        this.terms = terms;
        flows = MaxFlows.of(schedule.arcs(), schedule.sinks());
        losses = terms.spare() == 0
                ? new LossCheck(0, Optional.empty(), 0)
                : LossCheck.run(hops(), packets(), sinks(), terms.spare());
        losses.failure().ifPresent(failure -> {
            throw new InvalidPlanException("the sink " + Printable.quoted(failure.sink()) + " cannot decode without "
                    + NodeLists.links(network(), failure.links()));
        });
    }

    /**
     * Reads and verifies a plan that {@link #toJson} wrote. The stream stays open.
     *
     * @throws IOException if it is malformed, over 64 MiB, of a later version, or does not work as it claims
     */
    public static Plan read(InputStream input) throws IOException {
        return PlanReader.read(input, Plan::new);
    }

    /** Returns the plan as one line of JSON, network included. docs/formats.md describes it. */
    public String toJson() {
        return PlanWriter.json(this).toString();
    }

    /**
     * Draws the network, with a colour for each combination and the coding relays marked. Past 1,000 links, only the
     * used ones are drawn.
     *
     * @throws PlanningException if even those are more than 1,000
     */
    public String toSvg() {
        if (hops().size() > Limits.DRAWN_LINKS) {
            throw new PlanningException(
                    "the plan uses " + hops().size() + " links, and at most " + Limits.DRAWN_LINKS + " can be drawn");
        }
        return new Drawing(this).svg();
    }

    /** Returns the network that was planned. Its capacities are its speeds in whole {@linkplain #unit units}. */
    public Network network() {
        return schedule.arcs().network();
    }

    /** Returns the node that sends. */
    public String source() {
        return schedule.arcs().name(schedule.arcs().source());
    }

    /** Returns the nodes that decode. */
    public List<String> sinks() {
        return List.copyOf(flows.bySink().keySet());
    }

    /** Returns each sink's max-flow, in the order of the sinks. */
    public Map<String, Long> maxFlows() {
        return flows.bySink();
    }

    /** Returns the sink and the cut that bound the rate. */
    public Bottleneck bottleneck() {
        return flows.bottleneck();
    }

    /** Returns the source packets that every sink gets in a phase. It may fall short of the bottleneck's max-flow. */
    public int rate() {
        return schedule.rate();
    }

    /** Returns what one unit of rate, capacity or max-flow is in the network's own speeds. It is 1 where nothing was scaled. */
    public double unit() {
        return terms.unit();
    }

    /** Returns the rate times the unit. */
    public double throughput() {
        return new Scale(unit(), rate()).throughput();
    }

    /** Returns the most throughput that the network's speeds allow, with no rounding, after the worst loss of {@link #spare} links. */
    public double bound() {
        WorstLoss worst = new WorstLoss(
                new Arcs(network().with(link -> network().speed(link) > 0 ? 1 : 0, network()::speed), source()),
                schedule.sinks(),
                spare());
        return worst.speedOf(worst.narrowest());
    }

    /** Returns how many links may be lost, whichever they are, with every sink still at full rank. */
    public int spare() {
        return terms.spare();
    }

    /** Returns up to how many links every loss was tried. It is less than {@link #spare} only where there are too many losses. */
    public int checkedSpare() {
        return losses.complete();
    }

    /** Returns, for each sink, the relays and other sinks without any one of which it cannot decode. */
    public Map<String, List<String>> vitalRelays() {
        return LossCheck.vitalRelays(hops(), packets(), sinks());
    }

    /** Returns the phases that a generation takes. */
    public int phases() {
        return schedule.phases();
    }

    /** Returns n, the packets in a generation: the rate times the phases. */
    public int packets() {
        return schedule.packets();
    }

    /** Returns the machinery that this plan uses. */
    public Coding coding() {
        return schedule.coding();
    }

    /** Returns what each used link carries in each direction. Every hop comes after its inputs. */
    public List<Hop> hops() {
        return schedule.hops();
    }

    /** Returns the seed from which it was planned. */
    public long seed() {
        return terms.seed();
    }

    /** Returns, for people to read, what was left out, what spares cost, and where a search ran out of budget. */
    public List<String> notes() {
        return terms.notes();
    }

    /**
     * Returns as many paths to a sink as the rate, which share no unit of capacity.
     *
     * @throws IllegalArgumentException if it is not a sink
     */
    public List<List<Hop>> paths(String sink) {
        if (!flows.bySink().containsKey(sink)) {
            throw new IllegalArgumentException(Printable.quoted(sink) + " is not a sink of this plan");
        }
        return schedule.pathsTo(sink);
    }

    /** Returns how many links expose a source packet. A link is tapped whole: all its capacity, in both directions. */
    public Secrecy<Integer> linkSecrecy() {
        Secrecy<Integer> known = linkSecrecy;
        if (known == null) {
            known = TapTargets.links(hops(), packets()).audit(packets(), CodeSearch.AUDIT_BUDGET);
            linkSecrecy = known;
        }
        return known;
    }

    /** Returns how many relays, taken over whole, expose a source packet. Sinks know everything, and do not count. */
    public Secrecy<String> relaySecrecy() {
        Secrecy<String> known = relaySecrecy;
        if (known == null) {
            known = TapTargets.of(
                            hops().stream().filter(hop -> !flows.bySink().containsKey(hop.to())), Hop::to, packets())
                    .audit(packets(), CodeSearch.AUDIT_BUDGET);
            relaySecrecy = known;
        }
        return known;
    }

    /**
     * Returns what the links with the given indexes reveal.
     *
     * @throws IndexOutOfBoundsException if the network has no such link
     */
    public Tap tap(Collection<Integer> links) {
        links.forEach(link -> Objects.checkIndex(link, network().links().size()));
        Set<Integer> tapped = Set.copyOf(links);
        return TapAudit.of(Rows.of(hops().stream().filter(hop -> tapped.contains(hop.link()))), packets());
    }

    /**
     * Returns a plan that also serves another node at the same rate, over spare links and capacity. All that this plan
     * carries stays as it is.
     *
     * @throws IllegalArgumentException if the node is unknown, the source, or a sink already
     * @throws PlanningException if that is not possible, and a new plan is needed
     */
    public Plan withSink(String node) {
        int sink = schedule.arcs().number(node);
        if (sink == schedule.arcs().source() || schedule.sinks().contains(sink)) {
            throw new IllegalArgumentException(Printable.quoted(node) + " is the source or a sink already");
        }
        Limits.check(schedule.sinks().size() + 1L, Limits.SINKS, "sinks");
        Schedule extended = new SinkAdder(schedule)
                .with(sink)
                .orElseThrow(
                        () -> new PlanningException("the spare links cannot serve %s at rate %d; a new plan is needed"
                                .formatted(Printable.quoted(node), rate())));
        try {
            return new Plan(extended, terms);
        } catch (InvalidPlanException e) {
            throw new PlanningException(
                    "the new sink would not outlive every loss, as the others do; a new plan is needed: "
                            + e.getMessage());
        }
    }
}
