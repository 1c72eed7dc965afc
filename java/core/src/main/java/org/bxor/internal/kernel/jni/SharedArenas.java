package org.bxor.internal.kernel.jni;

import static org.bxor.internal.kernel.Throwables.unchecked;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Method;

/**
 * Keeps shared arenas open during a native call, by the JDK's own count of their users. The JDK offers that count only for the arguments of
 * an FFM call, and a stripe may lie in 256 arenas. So JNI grants access to the two methods, once. On a JVM without them, such buffers are
 * copied. Needs Java 22.
 */
public final class SharedArenas {
    private static final MethodHandle ACQUIRE = method("acquire0");
    private static final MethodHandle RELEASE = method("release0");

    /** Whether an arena of our own refuses to close exactly while it is held. */
    public static final boolean CAN_BE_HELD = check();

    private SharedArenas() {}

    private static MethodHandle method(String name) {
        MethodType type = MethodType.methodType(void.class, Object.class);
        try {
            Method method = Arena.ofShared().scope().getClass().getMethod(name);
            Jni.makeAccessible(method, AccessibleObject.class);
            return MethodHandles.lookup().unreflect(method).asType(type);
        } catch (ReflectiveOperationException | RuntimeException | NoSuchFieldError absent) {
            return MethodHandles.empty(type);
        }
    }

    private static boolean check() {
        Arena arena = Arena.ofShared();
        try {
            MemorySegment segment = arena.allocate(1);
            hold(segment);
            if (closes(arena)) {
                return false;
            }
            release(segment);
            return closes(arena);
        } catch (RuntimeException unknown) {
            return false;
        }
    }

    private static boolean closes(Arena arena) {
        try {
            arena.close();
            return true;
        } catch (IllegalStateException inUse) {
            return false;
        }
    }

    /** Throws {@link IllegalStateException} if the segment's arena is closed. */
    public static void hold(Object segment) {
        try {
            ACQUIRE.invokeExact((Object) ((MemorySegment) segment).scope());
        } catch (Throwable t) {
            throw unchecked(t);
        }
    }

    public static void release(Object segment) {
        try {
            RELEASE.invokeExact((Object) ((MemorySegment) segment).scope());
        } catch (Throwable t) {
            throw unchecked(t);
        }
    }
}
