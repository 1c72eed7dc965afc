/** Files and channels: sanitized names, whole reads and writes, and outputs that appear only when complete. */
package org.bxor.internal.io;
