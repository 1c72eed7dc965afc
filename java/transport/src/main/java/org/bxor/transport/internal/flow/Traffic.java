package org.bxor.transport.internal.flow;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bxor.transport.internal.link.NodeLoop;
import org.bxor.transport.internal.link.Receiver;
import org.bxor.transport.internal.link.Route;

/** Moves generations through one node, from its input or its arriving hops to its output and its leaving hops. */
public interface Traffic extends NodeLoop.Work {
    Receiver receiver(int hop);

    void dial(Map<Integer, Route> routes);

    /** The sink's own output is complete and has its name, or it has failed. */
    void outputEnded(boolean isComplete);

    /** Whether other sinks still hang on this node. */
    boolean passesOn();

    /** Tells the neighbours that this node has failed, so that they need not wait for their timeouts. */
    void cancel();

    /** For people to read. This and the next two are for any thread, once the node has finished. */
    List<String> lostLinks();

    /** Why the sinks behind this node are not known to have the content, where the plan promises to tell. */
    Optional<String> failure();

    /** The most bytes that any one hop brought. */
    long busiestHopBytes();
}
