package org.bxor;

import org.bxor.internal.kernel.Probe;
import org.bxor.internal.kernel.choice.Probes;

/** The three implementations of XOR. All give the same bytes. Each is tested once, on first use. */
public enum Kernel {
    /** C, through FFM from Java 22 and JNI before; docs/platforms.md says where. The JVM warns unless run with {@code --enable-native-access}. */
    NATIVE,
    /** Java's Vector API. It needs {@code --add-modules jdk.incubator.vector} and the C2 compiler. */
    VECTOR,
    /** Plain Java. It is always available. */
    SCALAR;

    /** Returns the first of native, vector and scalar that is available. {@link #detail} says why another is not. */
    public static Kernel fastest() {
        return NATIVE.isAvailable() ? NATIVE : VECTOR.isAvailable() ? VECTOR : SCALAR;
    }

    /** Returns whether this kernel works in this JVM. */
    public boolean isAvailable() {
        return probe().backend() != null;
    }

    /** Returns a readable description of what this kernel runs on here, or of why it is not available. */
    public String detail() {
        return probe().detail().get();
    }

    /**
     * Returns this kernel.
     *
     * @throws KernelUnavailableException if it does not work in this JVM
     */
    public Kernel require() {
        if (!isAvailable()) {
            throw new KernelUnavailableException(this);
        }
        return this;
    }

    private Probe probe() {
        return switch (this) {
            case NATIVE -> Probes.ofNative();
            case VECTOR -> Probes.ofVector();
            case SCALAR -> Probes.ofScalar();
        };
    }
}
