/** Works out what tapped links and relays reveal, and what lost ones cost. */
package org.bxor.network.internal.audit;
