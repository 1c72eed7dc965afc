/** JMH benchmarks of the kernels and their peers, and the report that is made from them. */
@NullMarked
package org.bxor.benchmarks;

import org.jspecify.annotations.NullMarked;
