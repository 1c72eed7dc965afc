/** The layout of packets in both versions, the parser, and the memory that holds their bodies. */
package org.bxor.internal.packet.format;
