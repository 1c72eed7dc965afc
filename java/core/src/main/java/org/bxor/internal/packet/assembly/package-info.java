/** Puts generations together into messages, within a memory limit, and delivers each once. */
package org.bxor.internal.packet.assembly;
