package org.bxor.network;

/** The kind of coding that a plan needs, from the simplest to the most complex. */
public enum Coding {
    /** The source sends the n balanced packets, and relays copy. */
    FORWARD,
    /** The source sends more than n combinations, and relays copy. */
    SOURCE,
    /** Some relays XOR. */
    RELAY
}
