package org.bxor.internal.kernel.ffm;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/**
 * Lets the JVM stop this thread after a critical downcall.
 *
 * <p>HotSpot's stub for such a call has no safepoint poll ({@code DowncallLinker::StubGenerator::generate}). C2 takes
 * it for an ordinary Java call all the same, and removes the poll from any loop that contains one ({@code
 * guaranteed_safepoint}). Inlined into a caller's loop, the call would hold up every other thread until that loop ends.
 *
 * <p>But every Java method polls when it returns ({@code MachEpilogNode}), unless it is inlined. No compiler can inline
 * the target of a handle that is not a constant.
 */
final class Safepoint {
    @SuppressWarnings("FieldCanBeFinal") // It must not be a constant.
    private static MethodHandle doNothing = MethodHandles.empty(MethodType.methodType(void.class));

    private Safepoint() {}

    static void poll() throws Throwable {
        doNothing.invokeExact();
    }
}
