/** Cuts messages into generations, codes them, and lends out their packets. */
package org.bxor.internal.packet.encode;
