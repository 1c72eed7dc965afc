/** Self-describing packets for datagram links: an encoder, a decoder, and a recoder for relays. */
package org.bxor.packet;
