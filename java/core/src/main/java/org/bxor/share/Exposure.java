package org.bxor.share;

/**
 * How many shares it takes to solve for a packet of the content. In plain mode fewer still reveal XORs of packets.
 *
 * @param safeShares no set of this many shares exposes a packet
 * @param exact whether some set of one more share does; if not, larger sets were too many to check
 */
public record Exposure(int safeShares, boolean exact) {}
