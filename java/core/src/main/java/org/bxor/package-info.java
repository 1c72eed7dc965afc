/** Codes and codecs. Draw a {@link org.bxor.BalancedCode}, and apply it with a {@link org.bxor.Codec}. */
package org.bxor;
