package org.bxor.network.internal.route;

import java.util.List;
import java.util.Optional;
import org.bxor.internal.matrix.GaloisField;

/** Which lanes a multicast uses, before its field is chosen. */
public interface Routing {

    /** Returns the lanes over the given field, each after its inputs, or nothing if the field is too small. */
    Optional<List<Lane>> over(GaloisField field);
}
