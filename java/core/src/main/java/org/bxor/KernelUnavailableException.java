package org.bxor;

import java.util.Locale;

/** Thrown when a kernel that was asked for by name does not work in this JVM. The message says why. */
public final class KernelUnavailableException extends UnsupportedOperationException {
    KernelUnavailableException(Kernel kernel) {
        super("the " + kernel.name().toLowerCase(Locale.ROOT) + " kernel is not available: " + kernel.detail());
    }
}
