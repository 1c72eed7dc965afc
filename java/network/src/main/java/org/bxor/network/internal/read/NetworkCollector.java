package org.bxor.network.internal.read;

import org.bxor.network.Link;

/** Takes the nodes and links of a file. Its methods are those of the network's builder, and throw as they do. */
public interface NetworkCollector {
    void node(String name);

    void node(String name, String address);

    void link(Link link);

    void link(Link link, String speed);
}
