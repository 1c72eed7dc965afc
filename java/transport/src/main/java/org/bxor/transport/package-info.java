/** A plan at work over TCP: one {@link org.bxor.transport.Node} on each host, or all in one process. */
package org.bxor.transport;
