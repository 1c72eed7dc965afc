package org.bxor.network;

/** Thrown when a network cannot do what is asked of it. The message says why. */
public final class PlanningException extends RuntimeException {
    PlanningException(String message) {
        super(message);
    }
}
