/** Collects the packets of one generation, recovers its lost packets, and solves it. */
package org.bxor.internal.packet.generation;
