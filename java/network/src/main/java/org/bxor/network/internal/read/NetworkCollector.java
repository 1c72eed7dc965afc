package org.bxor.network.internal.read;

import org.bxor.network.Link;
import org.jspecify.annotations.Nullable;

/** Takes the nodes and links of a file. Its methods throw as those of the network's builder do. */
public interface NetworkCollector {
    void node(String name, @Nullable String address);

    void link(Link link, String speed);
}
