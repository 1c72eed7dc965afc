package org.bxor.internal.kernel;

/** Passes on what a method handle throws. */
public final class Throwables {
    private Throwables() {}

    /** Throws an error as it is, and returns anything else for the caller to throw. */
    public static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return thrown instanceof RuntimeException exception ? exception : new IllegalStateException(thrown);
    }
}
