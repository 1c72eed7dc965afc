/** The formats of packets, and what writes, gathers and solves them. */
package org.bxor.internal.packet;
