package org.bxor.transport;

/**
 * Why a hop ended early.
 *
 * @param origin the hop at which the trouble began, which nodes further on are told
 */
record Fault(int origin, String message) {}
