package org.bxor.internal.io;

import java.io.IOException;

/** Thrown where an output has no place that is safe to assume, so that the caller must name one. */
public final class OutputNeededException extends IOException {
    public OutputNeededException(String message) {
        super(message);
    }
}
