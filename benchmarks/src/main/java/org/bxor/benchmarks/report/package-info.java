/** Figures, and the pages and CSV files that hold them. */
@NullMarked
package org.bxor.benchmarks.report;

import org.jspecify.annotations.NullMarked;
