/** Where generations enter and leave a node, whatever moves them in between. */
package org.bxor.transport.internal.flow;
