/** The coder {@code rs_bxor} for Hadoop's codec {@code rs}. */
@NullMarked
package org.bxor.hadoop;

import org.jspecify.annotations.NullMarked;
