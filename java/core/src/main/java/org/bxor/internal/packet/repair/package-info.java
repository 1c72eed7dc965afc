/** The codes that make up for lost packets and paths. They know nothing of the formats. */
package org.bxor.internal.packet.repair;
