package org.bxor.internal.kernel;

import org.bxor.Kernel;

/** Tries each kernel once, on first need, and records why it is refused. */
public final class Probes {
    private static final Probe SCALAR = new Probe(new ScalarBackend(), () -> "plain Java, 64-bit words");

    private Probes() {}

    public static Probe of(Kernel kernel) {
        return switch (kernel) {
            case NATIVE -> NativeHolder.PROBE;
            case VECTOR -> VectorHolder.PROBE;
            case SCALAR -> SCALAR;
        };
    }

    private static final class NativeHolder {
        static final Probe PROBE = NativeBackend.probe();
    }

    private static final class VectorHolder {
        static final Probe PROBE = VectorProbe.run();
    }
}
