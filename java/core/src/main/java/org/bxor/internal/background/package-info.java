/** The thread that does slow preparations, so that no caller waits for them. */
package org.bxor.internal.background;
