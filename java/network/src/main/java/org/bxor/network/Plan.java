package org.bxor.network;

import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.bxor.internal.text.Printable;
import org.bxor.network.internal.audit.TapAudit;
import org.bxor.network.internal.code.InvalidPlanException;
import org.bxor.network.internal.code.PlanTerms;
import org.bxor.network.internal.code.Schedule;
import org.bxor.network.internal.code.SinkAdder;
import org.bxor.network.internal.code.VerifiedPlan;
import org.bxor.network.internal.draw.Drawing;
import org.bxor.network.internal.graph.Limits;
import org.bxor.network.internal.graph.Rows;
import org.bxor.network.internal.store.PlanReader;
import org.bxor.network.internal.store.PlanWriter;

/**
 * A multicast that is verified to work: every hop fits its link and is made from what its sender holds, and every sink
 * can decode. Immutable and thread-safe.
 */
public final class Plan {
    private final VerifiedPlan verified;

    /** Throws if a sink does not survive a loss that the plan promises to cover. */
    Plan(Schedule schedule, PlanTerms terms) {
        this(new VerifiedPlan(schedule, terms));
    }

    private Plan(VerifiedPlan verified) {
        this.verified = verified;
    }

    /**
     * Reads and verifies a plan that {@link #toJson} wrote. The stream stays open.
     *
     * @throws IOException if it is malformed, over 64 MiB, of a later version, or does not work as it claims
     */
    public static Plan read(InputStream input) throws IOException {
        return new Plan(PlanReader.read(input));
    }

    /** Returns the plan as one line of JSON, network included. docs/formats.md describes it. */
    public String toJson() {
        return PlanWriter.json(verified).toString();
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
        return new Drawing(verified).svg();
    }

    /** Returns the network that was planned. Its capacities are its speeds in whole {@linkplain #unit units}. */
    public Network network() {
        return verified.network();
    }

    /** Returns the node that sends. */
    public String source() {
        return verified.source();
    }

    /** Returns the nodes that decode. */
    public List<String> sinks() {
        return verified.sinks();
    }

    /** Returns each sink's max-flow, in the order of the sinks. */
    public Map<String, Long> maxFlows() {
        return verified.flows().bySink();
    }

    /** Returns the sink and the cut that bound the rate. */
    public Bottleneck bottleneck() {
        return verified.flows().bottleneck();
    }

    /** Returns the source packets that every sink gets in a phase. It may fall short of the bottleneck's max-flow. */
    public int rate() {
        return verified.schedule().rate();
    }

    /** Returns what one unit of rate, capacity or max-flow is in the network's own speeds. It is 1 where nothing was scaled. */
    public double unit() {
        return verified.unit();
    }

    /** Returns the rate times the unit. */
    public double throughput() {
        return verified.throughput();
    }

    /** Returns the most throughput that the network's speeds allow, with no rounding, after the worst loss of {@link #spare} links. */
    public double bound() {
        return verified.bound();
    }

    /** Returns how many links may be lost, whichever they are, with every sink still at full rank. */
    public int spare() {
        return verified.spare();
    }

    /** Returns the largest number of links for which every possible loss was checked. It is less than {@link #spare} only if there were too many to check. */
    public int checkedSpare() {
        return verified.checkedSpare();
    }

    /** Returns each sink's single points of failure: the relays and other sinks that it needs in order to decode. */
    public Map<String, List<String>> vitalRelays() {
        return verified.vitalRelays();
    }

    /** Returns the phases that a generation takes. */
    public int phases() {
        return verified.schedule().phases();
    }

    /** Returns n, the packets in a generation: the rate times the phases. */
    public int packets() {
        return verified.packets();
    }

    /** Returns the kind of coding that this plan uses. */
    public Coding coding() {
        return verified.schedule().coding();
    }

    /** Returns what each used link carries in each direction. Every hop comes after its inputs. */
    public List<Hop> hops() {
        return verified.hops();
    }

    /** Returns the seed from which it was planned. */
    public long seed() {
        return verified.terms().seed();
    }

    /** Returns readable notes on what was left out, what spares cost, and where a search ran out of budget. */
    public List<String> notes() {
        return verified.terms().notes();
    }

    /**
     * Returns the paths to a sink, one for each unit of the rate. No two share a unit of capacity.
     *
     * @throws IllegalArgumentException if it is not a sink
     */
    public List<List<Hop>> paths(String sink) {
        return verified.paths(sink);
    }

    /** Returns how many links expose a source packet. A link is tapped whole: all its capacity, in both directions. */
    public Secrecy<Integer> linkSecrecy() {
        return verified.linkSecrecy();
    }

    /** Returns how many relays an attacker must control to recover a source packet. Sinks know everything, and do not count. */
    public Secrecy<String> relaySecrecy() {
        return verified.relaySecrecy();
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
        Schedule schedule = verified.schedule();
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
            return new Plan(extended, verified.terms());
        } catch (InvalidPlanException e) {
            throw new PlanningException(
                    "the new sink would not survive every loss, as the others do; a new plan is needed: "
                            + e.getMessage());
        }
    }
}
