/** Plans without spares: each hop delivers every frame, in order, and resumes where it stopped. */
package org.bxor.transport.internal.hop;
