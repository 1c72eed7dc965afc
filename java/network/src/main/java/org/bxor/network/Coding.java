package org.bxor.network;

/** The machinery that a plan needs, from the least to the most. */
public enum Coding {
    /** The source sends the n balanced packets, and relays copy. */
    FORWARD,
    /** The source sends more than n combinations, and relays copy. */
    SOURCE,
    /** Some relays XOR. */
    RELAY
}
