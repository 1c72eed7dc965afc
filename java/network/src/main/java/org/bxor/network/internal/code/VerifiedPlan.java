package org.bxor.network.internal.code;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bxor.internal.text.Printable;
import org.bxor.network.Hop;
import org.bxor.network.Network;
import org.bxor.network.Secrecy;
import org.bxor.network.internal.audit.LossCheck;
import org.bxor.network.internal.audit.TapTargets;
import org.bxor.network.internal.graph.MaxFlows;
import org.bxor.network.internal.graph.NodeLists;
import org.bxor.network.internal.graph.Scale;
import org.bxor.network.internal.graph.WorstLoss;
import org.jspecify.annotations.Nullable;

/** A schedule that keeps its terms, and all that follows from them. The public {@code Plan} describes each method. */
public final class VerifiedPlan {
    private final Schedule schedule;
    private final MaxFlows flows;
    private final PlanTerms terms;
    private final LossCheck losses;
    // Audits can take a second, and running a plan needs neither. A race only repeats the work.
    private volatile @Nullable Secrecy<Integer> linkSecrecy;
    private volatile @Nullable Secrecy<String> relaySecrecy;

    /** Throws if a sink does not survive a loss that the plan promises to cover. */
    public VerifiedPlan(Schedule schedule, PlanTerms terms) {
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

    public Schedule schedule() {
        return schedule;
    }

    public MaxFlows flows() {
        return flows;
    }

    public PlanTerms terms() {
        return terms;
    }

    public Network network() {
        return schedule.arcs().network();
    }

    public String source() {
        return schedule.arcs().name(schedule.arcs().source());
    }

    public List<String> sinks() {
        return List.copyOf(flows.bySink().keySet());
    }

    public double unit() {
        return terms.unit();
    }

    public double throughput() {
        return new Scale(unit(), schedule.rate()).throughput();
    }

    public double bound() {
        WorstLoss worst = new WorstLoss(schedule.arcs().ofAnySpeed(), schedule.sinks(), spare());
        return worst.speedOf(worst.narrowest());
    }

    public int spare() {
        return terms.spare();
    }

    public int checkedSpare() {
        return losses.complete();
    }

    public Map<String, List<String>> vitalRelays() {
        return LossCheck.vitalRelays(hops(), packets(), sinks());
    }

    public int packets() {
        return schedule.packets();
    }

    public List<Hop> hops() {
        return schedule.hops();
    }

    public List<List<Hop>> paths(String sink) {
        if (!flows.bySink().containsKey(sink)) {
            throw new IllegalArgumentException(Printable.quoted(sink) + " is not a sink of this plan");
        }
        return schedule.pathsTo(sink);
    }

    public Secrecy<Integer> linkSecrecy() {
        Secrecy<Integer> known = linkSecrecy;
        if (known == null) {
            known = TapTargets.links(hops(), packets()).audit(packets(), CodeSearch.AUDIT_BUDGET);
            linkSecrecy = known;
        }
        return known;
    }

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
}
