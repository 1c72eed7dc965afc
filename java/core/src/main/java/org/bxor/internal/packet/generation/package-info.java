/** Collects the packets of one generation, mends its losses, and solves it. */
package org.bxor.internal.packet.generation;
