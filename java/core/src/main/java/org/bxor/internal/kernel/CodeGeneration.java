package org.bxor.internal.kernel;

/** Whether and when code is generated for a matrix. */
public enum CodeGeneration {
    /** Once the matrix is hot. Callers switch to the code when it is fast. */
    AUTO,
    /** On the first call, which waits for it, and then runs it whether or not the JIT has. */
    ALWAYS,
    NEVER;

    public static final CodeGeneration CONFIGURED = switch (System.getProperty("bxor.generate", "auto")) {
        case "always" -> ALWAYS;
        case "never" -> NEVER;
        default -> AUTO;
    };
}
