/** One TCP connection, and the loop that a node's connections share: how one is made, read and trusted, and when it counts as dead. */
package org.bxor.transport.internal.link;
