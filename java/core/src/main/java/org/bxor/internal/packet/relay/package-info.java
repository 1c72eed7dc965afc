/** Makes new packets from those that a relay has seen. */
package org.bxor.internal.packet.relay;
