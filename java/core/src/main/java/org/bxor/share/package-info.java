/** Shares of a file, of which any H of M bring it back. Start at {@link org.bxor.share.Splitter}. */
package org.bxor.share;
