/** Plans with spares: each hop delivers what the sinks behind it still need, and none is waited for. */
package org.bxor.transport.internal.spare;
