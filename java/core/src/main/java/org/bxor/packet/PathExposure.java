package org.bxor.packet;

/**
 * How many paths it takes to solve for a source packet, or for a slice of one. In plain mode fewer still reveal XORs of
 * packets.
 *
 * @param safePaths no set of this many paths exposes one, whatever repairs they carry
 * @param exact whether some set of one more path does; if not, larger sets were too much to check
 */
public record PathExposure(int safePaths, boolean exact) {}
