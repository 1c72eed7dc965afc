/** Networks and their multicast plans. Start at {@link org.bxor.network.Planner}. */
package org.bxor.network;
