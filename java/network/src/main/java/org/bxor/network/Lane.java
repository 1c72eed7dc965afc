package org.bxor.network;

import java.util.Map;

/**
 * One unit of an arc's capacity, which carries one packet a phase. Over GF(2^phases) that is one symbol: a sum of
 * earlier lanes into the arc's tail, each times a factor. The source's h symbols count as lanes 0 to h-1, before all
 * real ones.
 *
 * @param factors the factor of each input lane
 */
record Lane(Arcs.Arc arc, Map<Integer, Integer> factors) {}
